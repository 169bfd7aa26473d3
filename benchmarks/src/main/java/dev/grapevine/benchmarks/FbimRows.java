package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import java.util.List;
import java.util.stream.LongStream;

/** Seeds under quotas: each algorithm on given groups, and the paper's setting against plain im. */
final class FbimRows {
  private FbimRows() {}

  static void run(Bench bench) {
    try (Server server = bench.server("3g")) {
      Question countries =
          server
              .ask("fbim", bench.data("lastfm-asia/lastfm_asia_edges.csv"))
              .undirected()
              .withTable("groups", bench.data("lastfm-asia/lastfm_asia_target.csv"))
              .with("k", 100)
              .with("quota", "3..8");
      Race race = new Race(bench, "lastfm-asia, k = 100, 3 to 8 seeds a country", countries);
      for (String algorithm : List.of("auto", "fbim1", "fbim2", "fbim3", "im")) {
        race.ours(algorithm, countries.algorithm(algorithm));
      }
      race.showing("coverageRatio").run();

      Question plain = server.ask("im", bench.data(ImRows.EPINIONS));
      Question quotas =
          server
              .ask("fbim", bench.data(ImRows.EPINIONS))
              .with("communities", "louvain")
              .with("target-groups", 200)
              .with("quota", "1..");
      louvain(bench, quotas.with("k", 200));
      for (String model : List.of("ic", "lt")) {
        for (int k : new int[] {1000, 10_000}) {
          Question question = quotas.with("k", k).with("model", model);
          new Race(bench, "epinions, 200 communities, " + model + ", k = " + k, question)
              .ours("im, no quotas", plain.with("k", k).with("model", model))
              .ours("fbim, communities known", question)
              .ours("fbim, seeds from anywhere", question.with("allow-outside", true))
              .simulations(100)
              .showing("coverageRatio")
              .run();
        }
      }
    }
  }

  /** A new instance seed makes the server find the communities again. */
  private static void louvain(Bench bench, Question question) {
    List<Outcome> runs =
        LongStream.rangeClosed(1, bench.repeats())
            .mapToObj(
                seed ->
                    question.change(request -> request.getProblemBuilder().setInstanceSeed(seed)))
            .map(fresh -> fresh.epsilon(0.6).solve())
            .toList();
    Bench.print(
        "Louvain on epinions, with the smallest solve", "%s s", Figures.of(runs, Outcome::seconds));
  }
}
