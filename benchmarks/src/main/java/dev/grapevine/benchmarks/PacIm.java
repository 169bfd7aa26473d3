package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.PeerGraph;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs a PaC-IM binary (Wang, Ding, Gu and Sun, 2023) on one undirected graph, on two threads. */
final class PacIm {
  static final int SKETCHES = 256;

  /** The program warms up with one round that it does not time, and then times one. */
  static final int ROUNDS = 2;

  /** It knows an undirected graph by the "sym" in the file's name. */
  private static final String FILE = "graph_sym.adj";

  private static final String SEEDS = "seeds:";

  private final Path binary;
  private final Path folder;
  private final PeerGraph graph;
  private final String probability;

  PacIm(Path binary, Path folder, PeerGraph graph, String probability) {
    this.binary = binary;
    this.folder = folder;
    this.graph = graph;
    this.probability = probability;
    graph.writeAdjacency(folder.resolve(FILE));
  }

  Optional<Outcome> solve(int k, Duration patience) {
    List<String> options =
        List.of(FILE, "-k", "" + k, "-R", "" + SKETCHES, "-UIC", probability, "-t", "1");
    return Bench.runWithin(patience, folder, binary, options, Map.of("PARLAY_NUM_THREADS", "2"))
        .map(this::outcome);
  }

  private Outcome outcome(String output) {
    String ids = output.substring(output.lastIndexOf(SEEDS) + SEEDS.length()).strip();
    return Outcome.ofPeer(
        Bench.numberAfter("average total time:", output),
        Double.NaN,
        "seed",
        Stream.of(ids.split(" ")).map(id -> graph.name(Integer.parseInt(id))).toList());
  }
}
