package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.PeerGraph;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Runs a PRR-Boost binary (Lin, Chen and Lui, 2017) at epsilon 0.5. It must be built without TESTLB
 * and RECOMPUTE, which add experiments after the solve, and must print all of its nodes: as
 * published, PrintSolution stops after 50.
 */
final class PrrBoost {
  private static final Pattern SOLUTION =
      Pattern.compile("Boosted influence: (\\S+)\\s+Boosted nodes: (.*)");

  private final Path binary;
  private final Path folder;
  private final PeerGraph graph;

  PrrBoost(Path binary, Path folder, PeerGraph graph, List<String> seeds) {
    this.binary = binary;
    this.folder = folder;
    this.graph = graph;
    graph.write(
        folder.resolve("graph"),
        graph.nodeCount() + " " + graph.arcCount(),
        (tail, head, probability) -> tail + " " + head + " " + probability);
    List<String> ids = seeds.stream().map(seed -> Integer.toString(graph.id(seed))).toList();
    Io.call(() -> Files.write(folder.resolve("seeds"), ids));
  }

  Outcome solve(int k) {
    String output = Bench.run(folder, binary, List.of("graph", "seeds", "2", "" + k, "0.5"));
    // It prints greedy's set for the lower bound and then for the true gain, and keeps the better.
    List<MatchResult> solutions = SOLUTION.matcher(output).results().toList();
    MatchResult second = solutions.get(1);
    boolean secondWon =
        Double.parseDouble(second.group(1)) == Bench.numberAfter("Final boost =", output);
    String nodes = (secondWon ? second : solutions.get(0)).group(2).strip();
    if (nodes.endsWith("...")) {
      throw new IllegalStateException(binary + " prints only its first 50 nodes; lift that limit");
    }
    return Outcome.ofPeer(
        Bench.numberAfter("[BoostIC::Solve] Time elapsed =", output),
        Double.NaN,
        "boost",
        Arrays.stream(nodes.split(" ")).map(id -> graph.name(Integer.parseInt(id))).toList());
  }
}
