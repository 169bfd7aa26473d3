package dev.grapevine.engine.groups;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupCoverageTest {
  /** The second graph has too many nodes and groups for every node to be a candidate. */
  @ParameterizedTest
  @CsvSource({"60, 3", "8000, 70"})
  void sharesAndGainsMatchARecountAfterEveryChange(int nodes, int groups) {
    Graph graph = Scratch.skewed(1, nodes, 4 * nodes, degree -> 1.0 / degree);
    Scratch.run(graph, 2, run -> addAndRemove(run, graph, groups));
  }

  private static void addAndRemove(Run run, Graph graph, int groups) {
    SplittableRandom random = new SplittableRandom(1);
    int nodes = graph.nodeCount();
    Map<String, int[]> members = new LinkedHashMap<>();
    for (int group = 0; group < groups; group++) {
      members.put("g" + group, random.ints(1 + 3L * group, 0, nodes).toArray());
    }
    List<Pool> pools =
        new Strata(graph, Diffusion.IC, new Groups(nodes, members)).pools(run, "", NodeSet.EMPTY);
    pools.forEach(pool -> pool.growTo(128 << random.nextInt(2)));
    Constraint budget = Constraint.budget(5, NodeSet.of(0));
    try (GroupIndex index = new GroupIndex(run, nodes, budget, pools, new int[] {nodes - 1})) {
      int[] candidates = index.candidates();
      assertThat(candidates).contains(nodes - 1).doesNotContain(0);
      GroupCoverage coverage = index.start();
      double[] promised = new double[pools.size()];
      for (int step = 0; step < 60; step++) {
        int node = candidates[random.nextInt(20)];
        if (coverage.contains(node)) {
          coverage.remove(node);
        } else {
          coverage.sharesWith(node, promised);
          coverage.add(node);
          assertThat(coverage.shares()).containsExactly(promised);
        }
        NodeSet chosen = NodeSet.of(coverage.nodes());
        double[] shares = pools.stream().mapToDouble(pool -> recount(pool, chosen)).toArray();
        assertThat(coverage.shares()).containsExactly(shares, within(1e-12));
        GrowingCoverage grown = index.grow();
        Arrays.stream(coverage.nodes()).forEach(grown::add);
        assertThat(grown.shares()).containsExactly(shares, within(1e-12));

        int stratum = random.nextInt(pools.size());
        double most =
            Arrays.stream(candidates).mapToDouble(v -> coverage.gain(v, stratum)).max().orElse(0);
        Constraint oneMore = Constraint.budget(grown.size() + 1, NodeSet.EMPTY);
        grown.extend(run, oneMore, stratum, stratum + 1, gains -> gains[stratum]);
        assertThat(grown.share(stratum)).isCloseTo(shares[stratum] + most, within(1e-12));
      }
    }
  }

  private static double recount(Pool pool, NodeSet chosen) {
    double hit = 0;
    for (SampleBlock block : pool.blocks()) {
      hit +=
          (double)
              IntStream.range(0, block.size())
                  .filter(
                      sample ->
                          Arrays.stream(block.values(), block.begin(sample), block.end(sample))
                              .anyMatch(chosen::contains))
                  .count();
    }
    return hit / pool.draws();
  }
}
