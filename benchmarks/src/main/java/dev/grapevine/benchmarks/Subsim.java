package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.PeerGraph;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs a SUBSIM binary (Guo, Wang, Wei and Chen, 2020) at epsilon 0.01 on one graph. */
final class Subsim {
  static final double EPSILON = 0.01;

  private final Path binary;
  private final Path folder;
  private final PeerGraph graph;

  /** Converts the graph, for the probability {@code wc} or a number. */
  Subsim(Path binary, Path folder, PeerGraph graph, String probability) {
    this.binary = binary;
    this.folder = folder;
    this.graph = graph;
    graph.write(
        folder.resolve("graph"),
        graph.nodeCount() + " " + graph.arcCount(),
        (tail, head, unused) -> tail + " " + head);
    run(
        probability.equals("wc")
            ? List.of("-func=format", "-pdist=wc")
            : List.of("-func=format", "-pdist=uniform", "-pedge=" + probability));
  }

  Outcome solve(int k, boolean hist) {
    Path results = Io.call(() -> Files.createTempDirectory(folder, "result"));
    String output =
        run(
            List.of(
                "-func=im",
                "-seedsize=" + k,
                "-eps=" + EPSILON,
                "-hist=" + (hist ? 1 : 0),
                "-outpath=" + results));
    List<String> seeds =
        Io.call(
            () -> {
              try (Stream<Path> files = Files.list(results.resolve("seed"))) {
                return Files.readAllLines(files.findAny().orElseThrow());
              }
            });
    return Outcome.ofPeer(
        Bench.numberAfter("|Time (sec):", output),
        Bench.numberAfter("|Approx.:", output),
        "seed",
        seeds.stream().map(id -> graph.name(Integer.parseInt(id))).toList());
  }

  private String run(List<String> options) {
    return Bench.run(
        folder,
        binary,
        Stream.concat(Stream.of("-dir=.", "-gname=graph"), options.stream()).toList());
  }
}
