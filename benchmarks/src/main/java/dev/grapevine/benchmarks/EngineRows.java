package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** What all families get from the engine: threads, and an early first answer. */
final class EngineRows {
  private EngineRows() {}

  private record Pair(double oneThread, double twoThreads) {}

  static void run(Bench bench) {
    // With a server each, both runs can have one random seed, and so the same work, but no cache.
    try (Server first = bench.server("3g");
        Server second = bench.server("3g")) {
      Function<Server, Question> epinions =
          server -> server.ask("im", bench.data(ImRows.EPINIONS)).with("k", 50);
      Function<Server, Question> dblp =
          server -> server.ask("im", bench.data(ImRows.DBLP)).undirected().with("k", 1000);
      threads(
          bench,
          "epinions, k = 50, target 0.98",
          epinions.apply(first).targetRatio(0.98),
          epinions.apply(second).targetRatio(0.98));
      threads(
          bench,
          "dblp, k = 1000, target 0.97",
          dblp.apply(first).targetRatio(0.97),
          dblp.apply(second).targetRatio(0.97));
      Path large = bench.generated(1_000_000, 20_000_000).resolve("graph.txt");
      threads(
          bench,
          "1M nodes, 20M arcs, k = 1000, target 0.9",
          first.ask("im", large).with("k", 1000),
          second.ask("im", large).with("k", 1000));

      List<Outcome> runs =
          Stream.generate(epinions.apply(second)::solve).limit(bench.repeats()).toList();
      Bench.print(
          "first answer on epinions", "%s s", Figures.of(runs, Outcome::firstAnswerSeconds));
    }
  }

  private static void threads(Bench bench, String title, Question onFirst, Question onSecond) {
    List<Pair> pairs = new ArrayList<>();
    for (int repeat = 0; repeat <= bench.repeats(); repeat++) {
      long seed = onFirst.server().freshSeed();
      pairs.add(
          new Pair(
              onFirst.threads(1).solve(seed).seconds(), onSecond.threads(2).solve(seed).seconds()));
    }
    List<Pair> warm = pairs.subList(1, pairs.size());
    Bench.print(
        title,
        "one thread %s s, two %s s, speed-up %s",
        Figures.of(warm, Pair::oneThread),
        Figures.of(warm, Pair::twoThreads),
        Figures.of(warm, pair -> pair.oneThread() / pair.twoThreads()));
  }
}
