package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.PeerGraph;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Runs the serial program of Simpson, Srinivasan and Thomo (2020) against one source. */
final class RpsProgram {
  /** The program has no option for it. */
  static final double EPSILON = 0.1;

  private static final String SEEDS = "Seed set:";

  /** Its total includes loading, so the phases are added up instead. */
  private static final Pattern PHASE = Pattern.compile("Time to [a-z ]+: (\\S+) s");

  private final Path binary;
  private final Path folder;
  private final PeerGraph graph;

  RpsProgram(Path binary, Path folder, PeerGraph graph, String source) {
    this.binary = binary;
    this.folder = folder;
    this.graph = graph;
    graph.write(
        folder.resolve("graph_graph.txt"),
        "",
        (tail, head, probability) -> tail + " " + head + " " + probability);
    write("graph_att.txt", graph.nodeCount() + " " + graph.arcCount());
    // The program draws its source from this list.
    write("graph_top1.txt", Integer.toString(graph.id(source)));
  }

  Outcome solve(int k) {
    String output =
        Bench.run(folder, binary, List.of("graph", Integer.toString(k), "1", "weighted"));
    String seeds =
        output.substring(output.lastIndexOf(SEEDS) + SEEDS.length()).lines().findFirst().orElse("");
    return Outcome.ofPeer(
        PHASE
            .matcher(output)
            .results()
            .mapToDouble(time -> Double.parseDouble(time.group(1)))
            .sum(),
        1 - 1 / Math.E - EPSILON,
        "seed",
        // Once its samples are all covered, it repeats nodes.
        Arrays.stream(seeds.trim().split(" "))
            .distinct()
            .map(id -> graph.name(Integer.parseInt(id)))
            .toList());
  }

  private void write(String file, String line) {
    Io.call(() -> Files.writeString(folder.resolve(file), line + "\n"));
  }
}
