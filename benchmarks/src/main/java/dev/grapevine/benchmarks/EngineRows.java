package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What all families get from the engine: threads, an early first answer, and the sample cache. */
final class EngineRows {
  private EngineRows() {}

  static void run(Bench bench) {
    try (Server server = bench.server("4g")) {
      Question epinions = server.ask("im", bench.data(ImRows.EPINIONS)).with("k", 50);
      Question dblp = server.ask("im", bench.data(ImRows.DBLP)).undirected().with("k", 1000);
      threads(bench, "epinions, k = 50, target 0.97", epinions.targetRatio(0.97));
      threads(bench, "dblp, k = 1000, target 0.95", dblp.targetRatio(0.95));

      List<Outcome> runs = Stream.generate(epinions::solve).limit(bench.repeats()).toList();
      Bench.print(
          "first answer on epinions", "%s s", Figures.of(runs, Outcome::firstAnswerSeconds));

      cache(bench, "another k", epinions, epinions.with("k", 60));
      cache(bench, "another target", epinions, epinions.targetRatio(0.88));
      cache(bench, "another algorithm", epinions, epinions.algorithm("imm"));
    }
  }

  private static void threads(Bench bench, String title, Question question) {
    new Race(bench, title, question)
        .ours("one thread", question.threads(1))
        .ours("two threads", question.threads(2))
        .simulations(200)
        .run();
  }

  private static void cache(Bench bench, String label, Question first, Question second) {
    List<Outcome> cold = new ArrayList<>();
    List<Outcome> warm = new ArrayList<>();
    for (int repeat = 0; repeat < 2 * bench.repeats(); repeat++) {
      cold.add(second.solve());
      long seed = first.server().freshSeed();
      first.solve(seed);
      warm.add(second.solve(seed));
    }
    Figures before = Figures.of(cold, Outcome::seconds);
    Figures after = Figures.of(warm, Outcome::seconds);
    Bench.print(
        "sample cache, " + label,
        "cold %s s, warm %s s, gain %.2f",
        before,
        after,
        before.median() / after.median());
  }
}
