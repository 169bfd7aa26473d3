package dev.grapevine.benchmarks;

import dev.grapevine.api.graph.Graph;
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
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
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

  /** A graph, and its table of groups with the column to read, if any. */
  private record Network(String edges, boolean undirected, String groups, String... column) {}

  private static final Map<String, Network> NETWORKS =
      Map.of(
          "email", new Network("email-eu-core/email-Eu-core.txt", false, ""),
          "lastfm",
              new Network(
                  "lastfm-asia/lastfm_asia_edges.csv", true, "lastfm-asia/lastfm_asia_target.csv"),
          "pages",
              new Network(
                  "facebook-pages/facebook_edges.csv.gz",
                  true,
                  "facebook-pages/facebook_target.csv.gz",
                  "page_type"),
          "uvm", new Network("uvm/edges.txt.gz", true, ""),
          "wiki", new Network("wiki-vote/wiki-Vote.txt.gz", false, ""),
          "epinions", new Network("epinions/soc-sign-epinions.txt.gz", false, ""),
          "dblp", new Network("dblp/dblp.csv.gz", true, ""),
          "million", new Network("graph.txt", false, "groups.csv"));

  /** A family, a graph and its options. A value @N stands for N nodes with 20 to 400 arcs out. */
  private static final List<String> ROWS =
      List.of(
          "rps epinions k=5 rumor=@1",
          "rps dblp k=5 rumor=@3",
          "rps dblp k=1 rumor=@10",
          "rps uvm k=5 rumor=@5 probability=0.05",
          "rps million k=10 rumor=@3",
          "tlrm pages k=5 rumor=@1 groups=",
          "tlrm epinions k=5 rumor=@1",
          "tlrm epinions k=20 rumor=@10",
          "tlrm dblp k=10 rumor=@3",
          "tlrm lastfm k=10 rumor=@5 window=2 groups=",
          "tlrm million k=50 rumor=@50 groups=",
          "tlrm email k=10 rumor=@10 probability=0.1",
          "tlrm uvm k=20 rumor=@5 probability=0.05",
          "tlrm dblp k=20 rumor=@5 probability=0.1",
          "rcm dblp problem=seeds k=20 rumor=@20",
          "rcm wiki problem=joint budget=10",
          // These come last, since they crash the JVM of release 1.0.
          "rcm email k=20 seeds=@10",
          "rcm lastfm k=50 seeds=@10",
          "rcm dblp k=50 seeds=@20");

  private final Bench bench;
  private final Map<String, List<String>> wellConnected = new HashMap<>();

  private FieldRows(Bench bench) {
    this.bench = bench;
  }

  static void run(Bench bench) {
    FieldRows field = new FieldRows(bench);
    System.out.printf(
        "%n| Row | Release: certified, value | Now: certified, value | Seconds | Release's certificate after |%n"
            + "| --- | --- | --- | --- | --- |%n");
    List<Double> sooner = new ArrayList<>();
    try (Server server = bench.server("4g");
        Server release = bench.release("4g").orElse(server)) {
      ROWS.forEach(row -> field.compare(row, server, release).ifPresent(sooner::add));
    }
    Bench.print("sooner, geometric mean", "%.1f", Figures.geometricMean(sooner, ratio -> ratio));
  }

  /** The same rumor in dblp, and in ten copies of it that one edge each joins to the first. */
  static void growth(Bench bench) {
    FieldRows field = new FieldRows(bench);
    Path original = field.file("dblp", Network::edges);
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
        Question small = field.ask(row, server, original);
        new Race(bench, row, small)
            .ours("dblp", small)
            .ours("ten times the nodes", field.ask(row, server, copies))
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
    Path graph = file(row.split(" ", -1)[1], Network::edges);
    Question question = ask(row, server, graph);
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
      return ask(row, release, graph)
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

  private Question ask(String row, Server server, Path graph) {
    String[] words = row.split(" ", -1);
    Network network = Objects.requireNonNull(NETWORKS.get(words[1]));
    Question question =
        network.undirected()
            ? server.ask(words[0], graph).undirected()
            : server.ask(words[0], graph);
    for (String option : Arrays.asList(words).subList(2, words.length)) {
      String name = option.substring(0, option.indexOf('='));
      String value = option.substring(name.length() + 1);
      if (name.equals("groups")) {
        question = question.withTable(name, file(words[1], Network::groups), network.column());
      } else if (name.equals("probability")) {
        question = question.probability(value);
      } else if (value.startsWith("@")) {
        List<String> nodes =
            new ArrayList<>(wellConnected.computeIfAbsent(words[1], this::wellConnected));
        Collections.shuffle(nodes, new Random(row.hashCode()));
        question = question.withNodes(name, nodes.subList(0, Integer.parseInt(value.substring(1))));
      } else {
        question = question.with(name, value);
      }
    }
    return question;
  }

  private List<String> wellConnected(String name) {
    Graph graph =
        PeerGraph.read(
            file(name, Network::edges),
            Objects.requireNonNull(NETWORKS.get(name)).undirected(),
            "");
    return IntStream.range(0, graph.nodeCount())
        .filter(node -> graph.out().degree(node) >= 20 && graph.out().degree(node) <= 400)
        .mapToObj(graph.names()::name)
        .sorted()
        .toList();
  }

  private Path file(String network, Function<Network, String> part) {
    String file = part.apply(Objects.requireNonNull(NETWORKS.get(network)));
    return network.equals("million")
        ? bench.generated(1_000_000, 20_000_000).resolve(file)
        : bench.data(file);
  }
}
