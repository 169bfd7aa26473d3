package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.PeerGraph;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;

/** Rumor correction: digg against the peer named {@code prr-boost}, and the paper's experiment. */
final class RcmRows {
  private static final String DIGG = "digg/graph_ic_nm.inf.gz";
  private static final String WIKI_VOTE = "wiki-vote/wiki-Vote.txt.gz";

  private RcmRows() {}

  static void run(Bench bench) {
    try (Server server = bench.server("2g")) {
      digg(bench, server);
      Question wikiVote = wikiVote(bench, server);
      boosts(bench, wikiVote);
      fewestSeeds(wikiVote);
      joint(bench, wikiVote);
    }
  }

  private static void digg(Bench bench, Server server) {
    List<String> seeds = Io.call(() -> Files.readAllLines(bench.data("digg/seeds50.txt")));
    Question question =
        server.ask("rcm", bench.data(DIGG)).withNodes("seeds", seeds).with("k", 100);
    Race race = new Race(bench, "digg, 50 seeds, k = 100", question).simulations(10_000);
    bench
        .peer("prr-boost")
        .map(
            binary ->
                new PrrBoost(
                    binary,
                    bench.folder("prr-boost"),
                    new PeerGraph(bench.data(DIGG), false, ""),
                    seeds))
        .ifPresent(
            peer -> race.peer("PRR-Boost, epsilon 0.5", Integer.MAX_VALUE, () -> peer.solve(100)));
    race.ours("target 0.85", question.targetRatio(0.85))
        .ours("target 0.9, at most 30 s", question.timeLimit(30))
        .showing("standardError")
        .run();
  }

  /** The paper's instance: random probabilities, and one cascade from 200 random sources. */
  static Question wikiVote(Bench bench, Server server) {
    Path file = bench.data(WIKI_VOTE);
    PeerGraph graph = new PeerGraph(file, false, "");
    List<String> sources =
        new SplittableRandom(1)
            .ints(0, graph.nodeCount())
            .distinct()
            .limit(200)
            .mapToObj(graph::name)
            .toList();
    return server.ask("rcm", file).probability("uniform:0,0.1").withNodes("rumor", sources);
  }

  private static void boosts(Bench bench, Question instance) {
    Question seeding = instance.with("problem", "seeds").with("k", 30).algorithm("ss");
    List<String> seeds =
        seeding.solve(0).result().getSelectionList().stream().map(Pick::getNode).toList();
    for (int k = 100; k <= 500; k += 100) {
      Question question = instance.withNodes("seeds", seeds).with("k", k);
      Race race = new Race(bench, "wiki-vote, 30 seeds, k = " + k, question).simulations(1000);
      race.ours("auto", question);
      if (k == 100) {
        race.ours("auto, target 0.5", question.targetRatio(0.5));
      }
      race.ours("sandwich", question.algorithm("sandwich"));
      race.ours("imm", question.algorithm("imm").epsilon(0.5));
      // These two choose without samples, so a rough certificate changes nothing but their time.
      race.ours("degree", question.algorithm("degree").targetRatio(0.5));
      race.ours("random", question.algorithm("random").targetRatio(0.5));
      Result sandwich =
          Objects.requireNonNull((k == 100 ? race : race.once()).run().get("sandwich"))
              .runs()
              .get(0)
              .result();
      Bench.print(
          "the sandwich's ratio at k = " + k,
          "%.3f as in Figure 10, and %.3f on the gain",
          sandwich.getMetricsOrThrow("sandwichRatio"),
          sandwich.getMetricsOrThrow("sandwichGainRatio"));
    }
  }

  private static void fewestSeeds(Question instance) {
    for (double fraction : new double[] {0.7, 0.8, 0.9}) {
      Question question = instance.with("problem", "min-seeds").with("fraction", fraction);
      for (String algorithm : List.of("auto", "mss")) {
        Result result = question.algorithm(algorithm).solve().result();
        Bench.print(
            "wiki-vote, fraction " + fraction + ", " + algorithm,
            "%d seeds, at least %.0f needed; simulated %.1f for a goal of %.1f; %.2f s",
            result.getSelectionCount(),
            result.getMetricsOrThrow("fewestPossible"),
            question.evaluate(result.getSelectionList(), 1000).getObjective().getEstimate(),
            result.getMetricsOrThrow("goal"),
            result.getStats().getSolveSeconds());
      }
    }
  }

  private static void joint(Bench bench, Question instance) {
    Question joint = instance.with("problem", "joint").with("budget", 30);
    Race race = new Race(bench, "wiki-vote, a budget of 30 seeds", joint).simulations(1000);
    race.ours("seeds only", instance.with("problem", "seeds").with("k", 30));
    for (double cost : new double[] {0.5, 0.1, 0.02}) {
      race.ours("joint, a boost costs " + cost, joint.with("boost-cost", cost));
    }
    race.once().run();
  }
}
