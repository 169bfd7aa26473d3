package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.PeerGraph;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Race;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.benchmarks.harness.Standing;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Influence maximization against SUBSIM, the peer named {@code subsim}. */
final class ImRows {
  static final String EPINIONS = "epinions/soc-sign-epinions.txt.gz";
  static final String DBLP = "dblp/dblp.csv.gz";

  private static final String PEER = "SUBSIM, epsilon 0.01";
  private static final String SAME_GUARANTEE = "epsilon 0.01";
  private static final String SAME_SPREAD = "target 0.8";
  private static final String ONE_THREAD = "target 0.8, one thread";
  private static final String CERTIFIED = "target 0.9";
  private static final String CERTIFIED_ON_ONE = "target 0.9, one thread";

  /** The tighter bound proves SUBSIM's guarantee with worse seeds, so a fair race aims higher. */
  private static final double SAME_SPREAD_TARGET = 0.8;

  private ImRows() {}

  static void run(Bench bench) {
    List<Map<String, Standing>> rows = new ArrayList<>();
    try (Server server = bench.server("2g")) {
      rows.addAll(
          races(bench, server, new Input("epinions", bench.data(EPINIONS), false, "wc"), 50, 1000));
      rows.addAll(races(bench, server, new Input("dblp", bench.data(DBLP), true, "wc"), 50, 1000));
      summarize("epinions and dblp", rows);
      Path generated = bench.generated(1_000_000, 20_000_000).resolve("graph.txt");
      rows.addAll(races(bench, server, new Input("generated", generated, false, "wc"), 50, 1000));
      summarize("all six rows", rows);
    }
  }

  /** Cascades that span a sixth of the graph. */
  static void giant(Bench bench) {
    try (Server server = bench.server("2g")) {
      races(bench, server, new Input("dblp", bench.data(DBLP), true, "0.1"), 50);
    }
  }

  private record Input(String name, Path file, boolean undirected, String probability) {}

  private static List<Map<String, Standing>> races(
      Bench bench, Server server, Input input, int... budgets) {
    Question plain = server.ask("im", input.file()).probability(input.probability());
    Question graph = input.undirected() ? plain.undirected() : plain;
    boolean hist = !input.probability().equals("wc");
    Optional<Subsim> subsim =
        bench
            .peer("subsim")
            .map(
                binary ->
                    new Subsim(
                        binary,
                        bench.folder("subsim"),
                        new PeerGraph(input.file(), input.undirected(), input.probability()),
                        input.probability()));
    List<Map<String, Standing>> rows = new ArrayList<>();
    for (int k : budgets) {
      Question question = graph.with("k", k);
      Race race =
          new Race(bench, input.name() + ", " + input.probability() + ", k = " + k, question);
      subsim.ifPresent(
          peer ->
              race.peer(
                  hist ? PEER + ", HIST" : PEER, Integer.MAX_VALUE, () -> peer.solve(k, hist)));
      rows.add(
          race.ours(SAME_GUARANTEE, question.epsilon(Subsim.EPSILON))
              .ours(SAME_SPREAD, question.targetRatio(SAME_SPREAD_TARGET))
              .ours(ONE_THREAD, question.targetRatio(SAME_SPREAD_TARGET).threads(1))
              .ours(CERTIFIED, question)
              .ours(CERTIFIED_ON_ONE, question.threads(1))
              .simulations(input.name().equals("generated") ? 40 : 200)
              .run());
    }
    return rows;
  }

  private static void summarize(String label, List<Map<String, Standing>> rows) {
    for (String ours :
        List.of(SAME_GUARANTEE, SAME_SPREAD, ONE_THREAD, CERTIFIED, CERTIFIED_ON_ONE)) {
      if (rows.get(0).containsKey(PEER)) {
        Bench.print(
            ours + ", " + label,
            "geometric mean speed-up %.2f",
            Figures.geometricMean(
                rows,
                row ->
                    Objects.requireNonNull(row.get(PEER)).seconds()
                        / Objects.requireNonNull(row.get(ours)).seconds()));
      }
    }
  }
}
