package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import java.util.List;
import java.util.stream.Stream;

/** What all families get from the engine: threads, and an early first answer. */
final class EngineRows {
  private EngineRows() {}

  static void run(Bench bench) {
    try (Server server = bench.server("4g")) {
      Question epinions = server.ask("im", bench.data(ImRows.EPINIONS)).with("k", 50);
      Question dblp = server.ask("im", bench.data(ImRows.DBLP)).undirected().with("k", 1000);
      threads(bench, "epinions, k = 50, target 0.98", epinions.targetRatio(0.98));
      threads(bench, "dblp, k = 1000, target 0.97", dblp.targetRatio(0.97));

      List<Outcome> runs = Stream.generate(epinions::solve).limit(bench.repeats()).toList();
      Bench.print(
          "first answer on epinions", "%s s", Figures.of(runs, Outcome::firstAnswerSeconds));
    }
  }

  private static void threads(Bench bench, String title, Question question) {
    new Race(bench, title, question)
        .ours("one thread", question.threads(1))
        .ours("two threads", question.threads(2))
        .simulations(50)
        .run();
  }
}
