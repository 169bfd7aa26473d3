package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.PeerGraph;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Runs the {@code imm} binary of EfficientIMM on one graph, on two threads. */
final class EfficientImm {
  static final double EPSILON = 0.5;

  private static final String GRAPH = "graph.tsv";
  private static final String RECORD = "record.json";
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  private final Path binary;
  private final Path folder;
  private final PeerGraph graph;

  EfficientImm(Path binary, Path folder, PeerGraph graph) {
    this.binary = binary;
    this.folder = folder;
    this.graph = graph;
    graph.write(
        folder.resolve(GRAPH), "", (tail, head, chance) -> tail + "\t" + head + "\t" + chance);
  }

  Optional<Outcome> solve(int k, Duration patience) {
    List<String> options =
        List.of(
            "-i", GRAPH, "-w", "-p", "-k", "" + k, "-d", "IC", "-e", "" + EPSILON, "-o", RECORD);
    return Bench.runWithin(patience, folder, binary, options, Map.of("OMP_NUM_THREADS", "2"))
        .map(output -> outcome(Io.call(() -> Files.readString(folder.resolve(RECORD)))));
  }

  private Outcome outcome(String record) {
    int seeds = record.indexOf("\"Seeds\"");
    return Outcome.ofPeer(
        Bench.numberAfter("\"Total\":", record) / 1000,
        1 - 1 / Math.E - EPSILON,
        "seed",
        NUMBER
            .matcher(record.substring(seeds, record.indexOf(']', seeds)))
            .results()
            .map(id -> graph.name(Integer.parseInt(id.group())))
            .toList());
  }
}
