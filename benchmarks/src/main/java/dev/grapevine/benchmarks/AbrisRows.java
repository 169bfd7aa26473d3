package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import java.nio.file.Path;
import java.util.List;

/**
 * Fair spread: each algorithm on real groups, the worst share, the paper's ablation, and the
 * paper's scale.
 */
final class AbrisRows {
  private static final String[] METRICS = {"standardError", "spread", "disparity"};

  private static final List<String> ATTRIBUTES =
      List.of("region", "ethnicity", "age", "gender", "status");

  private AbrisRows() {}

  static void run(Bench bench) {
    try (Server server = bench.server("3g")) {
      Question uvm =
          server
              .ask("abris", bench.data("uvm/edges.txt.gz"))
              .undirected()
              .probability("0.01")
              .withTable("groups", bench.data("uvm/groups.csv"), "status", "grade")
              .with("k", 50);
      new Race(bench, "uvm, p = 0.01, status and grade, k = 50", uvm)
          .ours("auto, 10 s limit", uvm.timeLimit(10))
          .simulations(20_000)
          .showing(METRICS)
          .run();
      Race race = new Race(bench, "uvm, the other algorithms", uvm);
      for (String algorithm : List.of("abris-g", "abris-t", "im", "degree", "random")) {
        race.ours(algorithm, uvm.algorithm(algorithm));
      }
      for (String phase : List.of("first", "second")) {
        race.ours(
            "abris-t, " + phase + " phase only", uvm.algorithm("abris-t").with("phases", phase));
      }
      race.once().simulations(5000).showing(METRICS).run();

      Question countries =
          server
              .ask("abris", bench.data("lastfm-asia/lastfm_asia_edges.csv"))
              .undirected()
              .withTable("groups", bench.data("lastfm-asia/lastfm_asia_target.csv"))
              .with("k", 50);
      race = new Race(bench, "lastfm-asia, 18 countries, k = 50", countries);
      for (String algorithm : List.of("auto", "abris-g", "abris-t", "im")) {
        race.ours(algorithm, countries.algorithm(algorithm));
      }
      race.once().simulations(5000).showing(METRICS).run();

      worstShare(bench, "lastfm-asia, 18 countries, k = 50", countries);
      for (String attribute : ATTRIBUTES) {
        worstShare(
            bench,
            "antelope-valley by " + attribute + ", p = 0.1, k = 25",
            server
                .ask("abris", bench.data("antelope-valley/av0.edges"))
                .probability("0.1")
                .withTable("groups", bench.data("antelope-valley/av0.groups.csv"), attribute)
                .with("k", 25));
      }
    }
  }

  private static void worstShare(Bench bench, String title, Question problem) {
    Question question = problem.with("objective", "worst-share").timeLimit(10);
    new Race(bench, "Worst share, " + title, question)
        .ours("auto", question)
        .ours("im", question.algorithm("im"))
        .once()
        .simulations(100_000)
        .showing("worstShare", "spread")
        .run();
  }

  /** The size of the paper's Pokec graph, under weighted cascade and under its probability. */
  static void scale(Bench bench) {
    Path folder = bench.generated(1_100_000, 22_000_000, "--undirected", "--group-count=4");
    try (Server server = bench.server("4g")) {
      Question question =
          server
              .ask("abris", folder.resolve("graph.txt"))
              .undirected()
              .withTable("groups", folder.resolve("groups.csv"))
              .with("k", 100);
      race(bench, "wc", question);
      race(bench, "p = 0.01, 60 s limit", question.probability("0.01").timeLimit(60));
    }
  }

  private static void race(Bench bench, String setting, Question question) {
    new Race(bench, "1.1M nodes, 11M edges, 4 groups, k = 100, " + setting, question)
        .ours("auto", question)
        .ours("abris-t", question.algorithm("abris-t"))
        .once()
        .simulations(100)
        .showing(METRICS)
        .run();
  }
}
