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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The planner's options on dblp: a budget for costs, included nodes, and goals. */
final class PlanningRows {
  private PlanningRows() {}

  static void run(Bench bench) {
    try (Server server = bench.server("6g")) {
      Question im = server.ask("im", bench.data(ImRows.DBLP)).undirected();
      Graph graph = PeerGraph.read(bench.data(ImRows.DBLP), true, "wc");
      Question costing = im.withTable("costs", costsByDegree(bench, graph)).with("budget", 100);
      new Race(bench, "dblp, cost 1 + 0.01 × degree, budget 100", costing)
          .ours("auto", costing)
          .ours("degree", costing.algorithm("degree"))
          .showing("spent")
          .run();

      Question including = im.with("k", 50).withNodes("include", spaced(graph, 3));
      new Race(bench, "dblp, k = 50", im)
          .ours("auto", im.with("k", 50))
          .ours("with 3 included", including)
          .run();

      goal(bench, "im, 5,000 nodes", im.with("goal", 5000));
      for (String family : List.of("rps", "tlrm")) {
        Question rumor =
            server
                .ask(family, bench.data(ImRows.DBLP))
                .undirected()
                .withNodes("rumor", spaced(graph, 10));
        goal(bench, family + ", 10 sources, 60%", rumor.with("goal", "60%"));
      }
    }
  }

  private static void goal(Bench bench, String title, Question question) {
    List<Outcome> runs =
        Stream.generate(question.timeLimit(60)::solve).limit(bench.repeats()).toList();
    Bench.print(
        "dblp, goal, " + title,
        "%s s, %s nodes, at least %s, simulated over goal %s",
        Figures.of(runs, Outcome::seconds),
        Figures.of(runs, run -> run.result().getSelectionCount()),
        Figures.of(runs, run -> run.result().getMetricsOrThrow("fewestPossible")),
        Figures.of(
            runs,
            run ->
                question
                        .evaluate(run.result().getSelectionList(), 4000)
                        .getObjective()
                        .getEstimate()
                    / run.result().getMetricsOrThrow("goal")));
  }

  private static List<String> spaced(Graph graph, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> graph.names().name(graph.nodeCount() / count * i))
        .toList();
  }

  private static Path costsByDegree(Bench bench, Graph graph) {
    List<String> rows = new ArrayList<>(List.of("node,cost"));
    for (int node = 0; node < graph.nodeCount(); node++) {
      rows.add(graph.names().name(node) + "," + (100 + graph.out().degree(node)) / 100.0);
    }
    return Io.call(() -> Files.write(bench.folder("planning").resolve("costs.csv"), rows));
  }
}
