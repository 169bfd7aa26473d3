package dev.grapevine.engine.internal.select;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SwapSearchTest {
  private static final int NODES = 10;

  /** Any value for each set, so that nothing is submodular. */
  private static final class Arbitrary implements SwapSearch.Objective {
    private final long key;
    private int set;

    Arbitrary(long key) {
      this.key = key;
    }

    double value(int members) {
      return (double) (Rng.hash(key, members) >>> 40);
    }

    @Override
    public double gain(int node) {
      return value(set | 1 << node) - value(set);
    }

    @Override
    public void add(int node) {
      set |= 1 << node;
    }

    @Override
    public void remove(int node) {
      set &= ~(1 << node);
    }
  }

  private static boolean isFeasible(Constraint constraint, int set) {
    int[] taken = new int[constraint.parts() + 1];
    IntStream.range(0, NODES)
        .filter(node -> (set >> node & 1) != 0)
        .forEach(node -> taken[constraint.partOf(node) + 1]++);
    return taken[0] == 0
        && IntStream.range(0, constraint.parts())
            .allMatch(
                part ->
                    constraint.least(part) <= taken[part + 1]
                        && taken[part + 1] <= constraint.most(part));
  }

  @Property(tries = 200, seed = "1")
  void endsWhereNoFeasibleSwapGains(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] least = random.ints(3, 0, 2).toArray();
    int[] most = Arrays.stream(least).map(quota -> quota + random.nextInt(1, 3)).toArray();
    int[] parts = IntStream.range(0, NODES).map(node -> node % 4 - 1).toArray();
    Constraint constraint = Constraint.quotas(Arrays.stream(least).sum() + 2, parts, least, most);
    Graph graph = Scratch.skewed(seed, NODES, 20, degree -> 0.5);
    int[] start = Baselines.byDegree(graph, constraint);
    Arbitrary objective = new Arbitrary(seed);
    Arrays.stream(start).forEach(objective::add);
    double before = objective.value(objective.set);
    Scratch.run(
        graph,
        1,
        run -> {
          int[] end =
              SwapSearch.improve(
                  run,
                  constraint,
                  objective,
                  start,
                  1,
                  IntStream.range(0, NODES).toArray(),
                  Long.MAX_VALUE);
          int set = Arrays.stream(end).map(node -> 1 << node).sum();
          assertThat(end).hasSameSizeAs(start).startsWith(start[0]);
          assertThat(objective.set).isEqualTo(set);
          assertThat(isFeasible(constraint, set)).isTrue();
          assertThat(objective.value(set)).isGreaterThanOrEqualTo(before);
          for (int place = 1; place < end.length; place++) {
            for (int node = 0; node < NODES; node++) {
              int swapped = (set & ~(1 << end[place])) | 1 << node;
              if ((set >> node & 1) == 0 && isFeasible(constraint, swapped)) {
                assertThat(objective.value(swapped)).isLessThanOrEqualTo(objective.value(set));
              }
            }
          }
        });
  }
}
