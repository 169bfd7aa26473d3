package dev.grapevine.benchmarks;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Gauges;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.v1.Algorithm;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Solver;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * How soon a cancelled call frees its cores: from the client's cancellation until the server's
 * metrics show that nothing runs. That includes the time to read them, so it errs on the long side.
 */
final class CancelRows {
  /** When to cancel, so that the cancellations fall into different phases. */
  private static final List<Integer> MOMENTS_MILLIS = List.of(25, 80, 200, 500, 1200);

  private final Gauges gauges;
  private double slowestMillis;

  private CancelRows(Gauges gauges) {
    this.gauges = gauges;
  }

  static void run(Bench bench) {
    Workload workload =
        new Workload(
            bench.generated(200_000, 2_000_000),
            Map.of("k", "100", "quota", "2..", "seed-count", "10"));
    try (Server server = bench.server("3g", Gauges.OPTION)) {
      CancelRows rows = new CancelRows(server.gauges());
      Question large =
          server
              .ask("im", bench.generated(1_000_000, 20_000_000).resolve("graph.txt"))
              .with("k", 1);
      rows.awaitIdle();
      rows.row("loading 20M arcs", large::solve);
      for (Solver solver : server.client().listSolvers().getSolversList()) {
        Question question = workload.question(server, solver);
        List<String> algorithms =
            solver.getAlgorithmsList().stream().map(Algorithm::getName).toList();
        if (solver.getFamily().equals("rcm")) {
          rows.corrections(question, algorithms);
        } else {
          rows.problem(solver.getFamily(), question, algorithms);
        }
      }
      Bench.print("the slowest cancellation", "%.0f ms", rows.slowestMillis);
    }
  }

  /** Each of the four problems of rcm takes options and algorithms of its own. */
  private void corrections(Question boost, List<String> algorithms) {
    problem("rcm boost", boost, algorithms.stream().filter(name -> !name.endsWith("ss")).toList());
    Question seeds =
        boost.change(request -> request.getProblemBuilder().removeParameters("seed-count"));
    problem("rcm seeds", seeds.with("problem", "seeds"), List.of("auto", "ss"));
    Question open = seeds.change(request -> request.getProblemBuilder().removeParameters("k"));
    problem(
        "rcm min-seeds",
        open.with("problem", "min-seeds").with("fraction", 0.3),
        List.of("auto", "mss"));
    problem("rcm joint", open.with("problem", "joint").with("budget", 20), List.of("auto"));
  }

  private void problem(String label, Question question, List<String> algorithms) {
    List<Pick> selection = question.timeLimit(0).solve().result().getSelectionList();
    for (String algorithm : algorithms) {
      Question usual = question.algorithm(algorithm);
      Question hard = algorithm.equals("auto") ? usual.targetRatio(0.999) : usual.epsilon(0.005);
      row(label + ", " + algorithm, usual::solve, hard::solve);
    }
    row(label + ", evaluate", () -> question.evaluate(selection, 100_000_000));
  }

  /** At each moment, cancels the first of these ever longer calls that lasts until then. */
  private void row(String label, Runnable... calls) {
    Deque<Runnable> left = new ArrayDeque<>(List.of(calls));
    List<String> figures = new ArrayList<>();
    for (int moment : MOMENTS_MILLIS) {
      while (!left.isEmpty()) {
        OptionalDouble millis = Io.call(() -> cancel(left.element(), moment));
        if (millis.isPresent()) {
          slowestMillis = Math.max(slowestMillis, millis.getAsDouble());
          figures.add(String.format(Locale.ROOT, "%.0f ms at %d", millis.getAsDouble(), moment));
          break;
        }
        left.remove();
      }
    }
    Bench.print(
        "cancelling " + label,
        "%s",
        figures.isEmpty() ? "it ends first" : String.join(", ", figures));
  }

  /** The milliseconds until the server is idle, unless the call ended before the moment. */
  private OptionalDouble cancel(Runnable call, int moment) throws InterruptedException {
    FutureTask<Void> running = new FutureTask<>(call, null);
    Thread caller = new Thread(running);
    caller.start();
    try {
      running.get(moment, TimeUnit.MILLISECONDS);
      return OptionalDouble.empty();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    } catch (TimeoutException e) {
      long start = System.nanoTime();
      running.cancel(true);
      caller.join();
      awaitIdle();
      return OptionalDouble.of((System.nanoTime() - start) / 1e6);
    }
  }

  private void awaitIdle() {
    while (gauges.read("grapevine_requests_running") > 0) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(2));
    }
  }
}
