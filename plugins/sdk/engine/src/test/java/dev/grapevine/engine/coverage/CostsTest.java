package dev.grapevine.engine.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.internal.dual.WholeItems;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Holds greedy and the dual to enumeration, under every kind of constraint at once. */
class CostsTest {
  private static final int NODES = 13;

  @Property(tries = 400, seed = "1")
  void theBoundCoversEveryFeasibleSelection(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int parts = random.nextInt(1, 4);
    int[] partOf = IntStream.range(0, NODES).map(node -> node % parts).toArray();
    int[] least = random.ints(parts, 0, parts == 1 ? 1 : 2).toArray();
    int[] most =
        Arrays.stream(least)
            .map(quota -> parts == 1 ? NODES : quota + random.nextInt(1, 4))
            .toArray();
    boolean hasCosts = random.nextInt(4) > 0;
    double[] costs =
        random.ints(NODES, 0, 12).mapToDouble(cost -> hasCosts ? cost * cost / 8.0 : 1).toArray();
    int[] included = IntStream.range(0, parts).filter(node -> random.nextInt(3) == 0).toArray();
    double budget =
        IntStream.range(0, parts).mapToDouble(node -> costs[node]).sum()
            + random.nextInt(1, hasCosts ? 14 : 3);
    Constraint quotas = Constraint.quotas(hasCosts ? NODES : (int) budget, partOf, least, most);
    Constraint constraint =
        (hasCosts ? quotas.costing(costs, budget) : quotas).including(NodeSet.of(included));
    IntPredicate isFeasible =
        set ->
            members(set).mapToDouble(node -> costs[node]).sum() <= budget
                && Arrays.stream(included).allMatch(node -> (set >> node & 1) != 0)
                && IntStream.range(0, parts)
                    .allMatch(
                        part -> {
                          long count = members(set).filter(node -> partOf[node] == part).count();
                          return count >= least[part] && count <= most[part];
                        });

    Scratch.run(
        Scratch.skewed(seed, NODES, 30, degree -> 0.3),
        1,
        run -> {
          MaxCoverage coverage = new MaxCoverage(run, NODES, constraint);
          Pool pool =
              run.pool(
                  new RandomSets(random.doubles(NODES).map(u -> u * u * u / 2).toArray()), "sets");
          // The second round has a shortlist.
          for (int size : new int[] {128, 512}) {
            Cover cover = coverage.cover(pool.growTo(size));
            int[] sets = masks(pool);
            int chosen = cover.picks().stream().mapToInt(pick -> 1 << pick.node()).sum();
            long best =
                IntStream.range(0, 1 << NODES)
                    .filter(isFeasible)
                    .mapToLong(set -> hits(sets, set))
                    .max()
                    .orElseThrow();

            assertThat(isFeasible.test(chosen)).isTrue();
            assertThat(cover.picks().stream().mapToInt(Pick::node).limit(included.length).toArray())
                .isEqualTo(included);
            assertThat(cover.hit())
                .isEqualTo(hits(sets, chosen))
                .isGreaterThanOrEqualTo((long) (0.85 * best));
            assertThat(cover.bound()).isGreaterThanOrEqualTo((double) best);
            if (parts == 1) {
              assertThat(cover.bound()).isLessThanOrEqualTo(1.2 * best + 8);
            }
          }
        });
  }

  @Test
  void decimalCostsThatAddUpToTheBudgetFit() {
    Constraint constraint =
        Constraint.budget(4, NodeSet.EMPTY).costing(new double[] {0.1, 0.1, 0.1, 0.1}, 0.3);

    assertThat(constraint.takeInOrder(IntStream.range(0, 4))).containsExactly(0, 1, 2);
  }

  @Test
  void wholeItemsAreBoundedFarBelowTheirFractions() {
    boolean[] marks = new boolean[4];

    WholeItems.Bound bound =
        WholeItems.bound(new double[] {100, 99, 98, 5}, new double[] {6, 6, 6, 1}, 10, 0, marks);

    assertThat(bound.price()).isBetween(105.0, 105.2);
    assertThat(marks).containsExactly(true, false, false, true);
  }

  private static IntStream members(int set) {
    return IntStream.range(0, NODES).filter(node -> (set >> node & 1) != 0);
  }

  private static long hits(int[] sets, int chosen) {
    long hits = 0;
    for (int set : sets) {
      hits += (set & chosen) == 0 ? 0 : 1;
    }
    return hits;
  }

  private static int[] masks(Pool pool) {
    return pool.blocks().stream()
        .flatMapToInt(
            block ->
                IntStream.range(0, block.size())
                    .map(
                        i ->
                            Arrays.stream(block.values(), block.begin(i), block.end(i))
                                .map(node -> 1 << node)
                                .sum()))
        .toArray();
  }

  private record RandomSets(double[] chances) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () ->
          (rng, count, sink) -> {
            for (int i = 0; i < count; i++) {
              int[] set =
                  IntStream.range(0, NODES)
                      .filter(node -> rng.nextDouble() < chances[node])
                      .toArray();
              sink.accept(set, 0, set.length);
            }
          };
    }
  }
}
