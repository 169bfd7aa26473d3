package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.Algorithm;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import io.grpc.Status;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Runs every algorithm of every family on varied graphs, in one server that lives long enough for
 * its loops to be compiled. It fails on a crash, an error, a broken constraint, a bound that {@code
 * evaluate} denies, or an {@code auto} that is clearly worse than a baseline.
 *
 * <p>Time limits keep it short. No verdict rests on a clock: bounds hold whenever a solve ends, and
 * {@code auto} is compared only if it ended by itself.
 */
public final class Stress {
  /** On the first graph, {@code auto} runs long enough for its loops to be compiled. */
  private static final Duration FIRST_LIMIT = Duration.ofSeconds(12);

  /** On the others it gets a lower target, so that it ends by itself and can be compared. */
  private static final double LOW_TARGET = 0.8;

  private static final Duration AUTO_LIMIT = Duration.ofSeconds(2);
  private static final Duration OTHER_LIMIT = Duration.ofMillis(400);

  /** A solve this late is cancelled. That is a fault only if its algorithm never answers. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Server server;
  private final List<String> faults = new ArrayList<>();
  private final Map<String, Boolean> answered = new TreeMap<>();
  private int checked;
  private int compared;

  private Stress(Server server) {
    this.server = server;
  }

  /** Takes a folder for its graphs and the server's log, and exits with 1 if it finds a fault. */
  public static void main(String[] arguments) {
    Path work = Path.of(arguments[0]);
    Bench bench = new Bench(work, work, Map.of(), 1);
    List<Variant> variants;
    // The compiler's choices follow the first runs that it sees, so toys get a server of their own.
    try (Server server = bench.server("256m")) {
      variants = Variant.discover(bench, server);
    }
    List<String> faults;
    try (Server server = bench.server("2g", "--threads=2")) {
      faults = new Stress(server).run(bench, variants);
    }
    faults.forEach(fault -> System.out.println("FAULT: " + fault));
    System.exit(faults.isEmpty() ? 0 : 1);
  }

  private List<String> run(Bench bench, List<Variant> variants) {
    for (StressCase one : StressCase.ALL) {
      Workload workload = one.workload(bench);
      for (Variant variant : variants) {
        try {
          run(one, variant, workload);
        } catch (GrapevineException e) {
          faults.add(variant.name() + " on " + one + ": " + e.getMessage());
          if (e.code() == Status.Code.UNAVAILABLE || !server.isAlive()) {
            faults.add("the server has crashed");
            return faults;
          }
        }
      }
      Bench.print(one.toString(), "%d answers checked and %d compared so far", checked, compared);
    }
    answered.entrySet().stream()
        .filter(entry -> !entry.getValue())
        .forEach(entry -> faults.add(entry.getKey() + " never answered"));
    return faults;
  }

  private void run(StressCase one, Variant variant, Workload workload) {
    Question question = one.question(server, variant, workload);
    boolean tradesObjective = one.fair() && question.has("alpha");
    Scored auto = null;
    for (Algorithm algorithm : variant.algorithms()) {
      String name = variant.name() + " " + algorithm.getName();
      boolean isAuto = algorithm.getName().equals("auto");
      boolean isFirst = one.equals(StressCase.ALL.get(0));
      Duration limit = !isAuto ? OTHER_LIMIT : isFirst ? FIRST_LIMIT : AUTO_LIMIT;
      Question asked = isAuto && !isFirst ? question.targetRatio(LOW_TARGET) : question;
      Optional<Result> result =
          asked
              .algorithm(algorithm.getName())
              .timeLimit(limit)
              .solveWithin(limit.plus(PATIENCE), one.k());
      answered.merge(name, result.isPresent(), Boolean::logicalOr);
      if (result.isEmpty()) {
        Bench.print(name + " on " + one, "late, and cancelled");
        continue;
      }
      Scored scored = Scored.of(question, result.get());
      checked++;
      scored
          .faults(workload.rumor())
          .forEach(fault -> faults.add(name + " on " + one + ": " + fault));
      if (isAuto && question.has("k") && result.get().getSelectionCount() > 0) {
        runPlanned(one, name, question, workload, result.get());
      }
      if (isAuto && scored.isFinished() && !tradesObjective) {
        auto = scored;
      } else if (auto != null
          && scored.isRivalOf(auto)
          && algorithm.getHelp().startsWith("Baseline")) {
        compared++;
        if (auto.isClearlyWorseThan(scored)) {
          faults.add(
              "%s on %s: it is worth %s, and auto only %s"
                  .formatted(name, one, scored.estimate(0), auto.estimate(0)));
        }
      }
    }
  }

  /** Solves again with costs in place of k, and with the last node of the first answer included. */
  private void runPlanned(
      StressCase one, String name, Question counted, Workload workload, Result first) {
    Pick included = first.getSelection(first.getSelectionCount() - 1);
    Question question =
        counted
            .without("k")
            .withTable("costs", workload.folder().resolve("losses.csv"))
            .with("budget", 1 + 0.4 * one.k())
            .withNodes("include", List.of(included.getNode()));
    question
        .timeLimit(OTHER_LIMIT)
        .solveWithin(OTHER_LIMIT.plus(PATIENCE), one.k())
        .ifPresent(
            result -> {
              List<String> found =
                  new ArrayList<>(Scored.of(question, result).faults(workload.rumor()));
              if (result.getSelectionList().stream()
                  .map(Pick::getNode)
                  .noneMatch(included.getNode()::equals)) {
                found.add("the included node is missing");
              }
              checked++;
              found.forEach(fault -> faults.add(name + " with costs on " + one + ": " + fault));
            });
  }
}
