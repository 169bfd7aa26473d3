package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.PeerGraph;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rumor problems as users pose them: a few sources, default options and ten seconds. The peer
 * {@code release} is the launcher of an earlier release.
 */
final class FieldRows {
  private static final int LIMIT_SECONDS = 10;

  /** No solve here stops at this target, so it shows what a release certifies in its whole time. */
  private static final double OUT_OF_REACH = 0.99;

  private static final int COPIES = 10;

  private final Bench bench;
  private final FieldProblems problems;

  private FieldRows(Bench bench) {
    this.bench = bench;
    problems = new FieldProblems(bench);
  }

  static void run(Bench bench) {
    FieldRows field = new FieldRows(bench);
    System.out.printf(
        "%n| Row | Release: certified, value | Now: certified, value | Seconds | Release's certificate after |%n"
            + "| --- | --- | --- | --- | --- |%n");
    List<Double> sooner = new ArrayList<>();
    try (Server server = bench.server("4g");
        Server release = bench.release("4g").orElse(server)) {
      FieldProblems.RUMORS.forEach(
          row -> field.compare(row, server, release).ifPresent(sooner::add));
    }
    Bench.print("sooner, geometric mean", "%.1f", Figures.geometricMean(sooner, ratio -> ratio));
  }

  /** The same rumor in dblp, and in ten copies of it that one edge each joins to the first. */
  static void growth(Bench bench) {
    FieldRows field = new FieldRows(bench);
    Path original = field.problems.edges("dblp");
    PeerGraph graph = new PeerGraph(original, true, "");
    Path copies = bench.folder("field").resolve("copies.txt");
    graph.write(
        copies,
        "",
        (tail, head, probability) ->
            IntStream.range(0, tail < head ? COPIES : 0)
                .mapToObj(copy -> copy(graph, tail, copy) + " " + copy(graph, head, copy))
                .collect(Collectors.joining("\n")));
    List<String> bridges =
        IntStream.range(1, COPIES)
            .mapToObj(copy -> copy(graph, copy, 0) + " " + copy(graph, 0, copy))
            .toList();
    Io.call(() -> Files.write(copies, bridges, StandardOpenOption.APPEND));
    try (Server server = bench.server("4g")) {
      for (String row : List.of("rps dblp k=5 rumor=@3", "tlrm dblp k=10 rumor=@3")) {
        Question small = field.problems.ask(row, server, original);
        new Race(bench, row, small)
            .ours("dblp", small)
            .ours("ten times the nodes", field.problems.ask(row, server, copies))
            .run();
      }
    }
  }

  private static long copy(PeerGraph graph, int id, int copy) {
    return Long.parseLong(graph.name(id)) + copy * 1_000_000L;
  }

  /**
   * Prints a row, and returns how many times sooner it has the release's certificate, if it counts.
   */
  private Optional<Double> compare(String row, Server server, Server release) {
    Path graph = problems.edges(FieldProblems.networkOf(row));
    Question question = problems.ask(row, server, graph);
    Result now = question.timeLimit(LIMIT_SECONDS).solve().result();
    Optional<Result> before =
        release == server ? Optional.empty() : inFullTime(row, release, graph);
    boolean counts =
        !row.startsWith("rcm") && !row.contains("probability") && !row.contains("million");
    Optional<Double> seconds =
        before
            .filter(result -> counts && result.getCertifiedRatio() > 0)
            .map(
                result ->
                    question
                        .targetRatio(Math.min(result.getCertifiedRatio(), OUT_OF_REACH))
                        .timeLimit(LIMIT_SECONDS))
            .map(
                matched ->
                    Figures.of(
                            Stream.generate(matched::solve).limit(bench.repeats()).toList(),
                            Outcome::seconds)
                        .median());
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %.1f | %s |%n",
        row,
        before.map(FieldRows::cell).orElse("none"),
        cell(now),
        now.getStats().getSolveSeconds(),
        seconds.map(time -> String.format(Locale.ROOT, "%.2f s", time)).orElse(""));
    return seconds.map(time -> before.orElseThrow().getStats().getSolveSeconds() / time);
  }

  /** Nothing if the release is far too late, or has crashed. */
  private Optional<Result> inFullTime(String row, Server release, Path graph) {
    try {
      return problems
          .ask(row, release, graph)
          .targetRatio(OUT_OF_REACH)
          .timeLimit(LIMIT_SECONDS)
          .solveWithin(Duration.ofSeconds(2 * LIMIT_SECONDS), release.freshSeed());
    } catch (GrapevineException e) {
      System.err.println(row + ": the release failed: " + e.getMessage());
      return Optional.empty();
    }
  }

  private static String cell(Result result) {
    return String.format(
        Locale.ROOT,
        "%.3f, %,.1f",
        result.getCertifiedRatio(),
        result.getObjective().getEstimate());
  }
}
