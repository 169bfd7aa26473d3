package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.PeerGraph;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.benchmarks.harness.Standing;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/** Fair rumor mitigation against the authors' program, the peer named {@code tlrm}. */
final class TlrmRows {
  private static final int K = 50;
  private static final int TRUTH_DELAY = 2;
  private static final double ALPHA = 0.8;
  private static final int SOURCES = 20;
  private static final int FAIRNESS_SIMULATIONS = 10_000;

  /** A target at which we save about as much as the authors do, or more. */
  private static final double MATCHED = 0.8;

  private static final String PEER_PLAIN = "authors, no fairness";
  private static final String PEER_FAIR = "authors, alpha 0.8";
  private static final String PLAIN = "auto, no groups";
  private static final String FAIR = "auto, alpha 0.8";

  private static final String FWS_RM = "fws-rm, epsilon 0.2";
  private static final String TARGET = ", target " + MATCHED;

  /** The larger graph needs fewer simulations, and the peer takes most of a minute on it. */
  private record Input(
      String name, String edges, boolean undirected, String groups, int peerRuns, int simulations) {
    Path file(Bench bench, String file) {
      return bench.data(name + "/" + file);
    }
  }

  private static final List<Input> INPUTS =
      List.of(
          new Input(
              "email-eu-core",
              "email-Eu-core.txt",
              false,
              "email-Eu-core-department-labels.txt",
              3,
              10_000),
          new Input(
              "lastfm-asia", "lastfm_asia_edges.csv", true, "lastfm_asia_target.csv", 1, 3000));

  private TlrmRows() {}

  static void run(Bench bench) {
    try (Server server = bench.server("2g")) {
      List<Map<String, Standing>> rows =
          INPUTS.stream().map(input -> race(bench, server, input)).toList();
      if (bench.peer("tlrm").isPresent()) {
        summarize(rows, PLAIN + TARGET, PEER_PLAIN);
        summarize(rows, FAIR + TARGET, PEER_FAIR);
        summarize(rows, PLAIN, PEER_PLAIN);
        summarize(rows, FAIR, PEER_FAIR);
      }
      fairness(bench, server);
    }
  }

  /** How much of the best worst share is proved within ten seconds. */
  private static void fairness(Bench bench, Server server) {
    Question lastfm =
        server
            .ask("tlrm", bench.data("lastfm-asia/lastfm_asia_edges.csv"))
            .undirected()
            .withNodes("rumor", bench.data("lastfm-asia/rumor.txt"))
            .withTable("groups", bench.data("lastfm-asia/lastfm_asia_target.csv"));
    Path edges = bench.data("facebook-pages/facebook_edges.csv.gz");
    PeerGraph graph = new PeerGraph(edges, true, "");
    List<String> sources =
        new SplittableRandom(1)
            .ints(0, graph.nodeCount())
            .distinct()
            .limit(SOURCES)
            .mapToObj(graph::name)
            .toList();
    Question pages =
        server
            .ask("tlrm", edges)
            .undirected()
            .withNodes("rumor", sources)
            .withTable("groups", bench.data("facebook-pages/facebook_target.csv.gz"), "page_type");
    System.out.printf(
        "%n| Fairness, k = 50, truth delay 2 | Seconds (range) | Certified | worstShareLower | Simulated worst share | bestWorstShareUpper | certifiedFairness (range) |%n");
    System.out.println("|" + " --- |".repeat(7));
    fairness(bench, "lastfm-asia", lastfm);
    fairness(
        bench,
        "lastfm-asia, uneven losses",
        lastfm.withTable("weights", bench.data("lastfm-asia/loss.txt")));
    fairness(bench, "facebook-pages", pages);
    System.out.println();
  }

  private static void fairness(Bench bench, String name, Question instance) {
    Question usual = instance.with("k", K).with("truth-delay", TRUTH_DELAY).timeLimit(10);
    fairnessRow(bench, name, usual);
    fairnessRow(
        bench, name + ", alpha 0.95, target 0.99", usual.with("alpha", 0.95).targetRatio(0.99));
  }

  private static void fairnessRow(Bench bench, String name, Question question) {
    List<Outcome> runs = Stream.generate(question::solve).limit(bench.repeats()).toList();
    Function<String, Figures> metric =
        key -> Figures.of(runs, run -> run.result().getMetricsOrThrow(key));
    Standing standing =
        new Standing(
            runs,
            runs.stream()
                .map(
                    run -> question.evaluate(run.result().getSelectionList(), FAIRNESS_SIMULATIONS))
                .toList());
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.3f | %.3f | %.3f | %.3f | %s |%n",
        name,
        Figures.of(runs, Outcome::seconds),
        standing.certified(),
        metric.apply("worstShareLower").median(),
        standing.metric("worstShare"),
        metric.apply("bestWorstShareUpper").median(),
        metric.apply("certifiedFairness"));
  }

  /** The size of the paper's largest graph, Weibo, with its settings. */
  static void scale(Bench bench) {
    Path folder = bench.generated(1_800_000, 80_000_000, "--rumor-size=50", "--group-count=2");
    try (Server server = bench.server("6g")) {
      Question question =
          server
              .ask("tlrm", folder.resolve("graph.txt"))
              .withNodes("rumor", folder.resolve("rumor.txt"))
              .withTable("weights", folder.resolve("losses.csv"))
              .withTable("groups", folder.resolve("groups.csv"))
              .with("k", 100);
      Map<String, Standing> standings =
          new Race(bench, "1.8M nodes, 80M arcs, 50 sources, k = 100, 6 GiB", question)
              .ours("auto, target 0.8", question.targetRatio(0.8).timeLimit(120))
              .ours("fws-rm, epsilon 0.3", question.algorithm("fws-rm").epsilon(0.3).timeLimit(120))
              .once()
              .simulations(200)
              .showing("baseline", "worstShare")
              .run();
      Bench.print(
          "loading the graph",
          "%.1f s",
          standings.values().iterator().next().runs().get(0).result().getStats().getLoadSeconds());
    }
  }

  private static Map<String, Standing> race(Bench bench, Server server, Input input) {
    Question graph = server.ask("tlrm", input.file(bench, input.edges()));
    Question plain =
        (input.undirected() ? graph.undirected() : graph)
            .withNodes("rumor", input.file(bench, "rumor.txt"))
            .withTable("weights", input.file(bench, "loss.txt"))
            .with("truth-delay", TRUTH_DELAY)
            .with("k", K);
    Question fair = plain.withTable("groups", input.file(bench, input.groups()));
    Race race = new Race(bench, input.name() + ", k = 50, truth delay 2", fair);
    bench
        .peer("tlrm")
        .ifPresent(binary -> addAuthors(race, authors(bench, binary, input), input.peerRuns()));
    Map<String, Standing> standings =
        race.ours(PLAIN, plain)
            .ours("auto, alpha 0", fair.with("alpha", 0))
            .ours(FAIR, fair.with("alpha", ALPHA))
            .ours(PLAIN + TARGET, plain.targetRatio(MATCHED))
            .ours(FAIR + TARGET, fair.with("alpha", ALPHA).targetRatio(MATCHED))
            .ours(FWS_RM, fair.algorithm("fws-rm").epsilon(0.2))
            .ours("weighted-neighbors", plain.algorithm("weighted-neighbors"))
            .simulations(input.simulations())
            .showing("worstShare")
            .run();
    Bench.print(
        "the sandwich's ratio, as in Figure 12",
        "%s",
        Figures.of(
            Objects.requireNonNull(standings.get(FWS_RM)).runs(),
            run -> run.result().getMetricsOrThrow("sandwichRatio")));
    return standings;
  }

  private static TlrmAuthors authors(Bench bench, Path binary, Input input) {
    return new TlrmAuthors(
        binary,
        bench.folder("tlrm-" + input.name()),
        new PeerGraph(input.file(bench, input.edges()), input.undirected(), "wc"),
        input.file(bench, "rumor.txt"),
        input.file(bench, "loss.txt"),
        input.file(bench, input.groups()));
  }

  /** Both rows come from the same runs. */
  private static void addAuthors(Race race, TlrmAuthors authors, int most) {
    Deque<TlrmAuthors.Answers> runs = new ArrayDeque<>();
    race.peer(
            PEER_PLAIN,
            most,
            () -> {
              runs.add(authors.solve(K, TRUTH_DELAY, ALPHA));
              return runs.getLast().plain();
            })
        .peer(PEER_FAIR, most, () -> runs.remove().fair());
  }

  private static void summarize(List<Map<String, Standing>> rows, String ours, String theirs) {
    Bench.print(
        ours + " against " + theirs,
        "geometric mean speed-up %.1f",
        Figures.geometricMean(
            rows,
            row ->
                Objects.requireNonNull(row.get(theirs)).seconds()
                    / Objects.requireNonNull(row.get(ours)).seconds()));
  }
}
