package dev.grapevine.engine.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.Scratch;
import dev.grapevine.engine.graph.GraphBuilder;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CutBoundTest {
  private static final int NODES = 8;
  private static final int END = CutBound.END;
  private static final Round ROUND = new Round(1 << 13, 1e-6);

  private final Graph graph = graph();

  /** Draws one of some samples evenly. */
  private record OneOf(List<int[]> samples) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () ->
          (rng, count, sink) -> {
            for (int i = 0; i < count; i++) {
              int[] sample = samples.get(rng.nextInt(samples.size()));
              sink.accept(sample, 0, sample.length);
            }
          };
    }
  }

  @Test
  void noFeasibleSelectionBeatsTheBound() {
    double[] costs = {1, 2, 0.5, 3, 1, 0, 2.5, 1.5};
    List<Constraint> constraints =
        List.of(
            Constraint.budget(2, NodeSet.EMPTY),
            Constraint.budget(3, NodeSet.of(0, 4)),
            Constraint.budget(3, NodeSet.EMPTY).including(NodeSet.of(6)),
            Constraint.budget(1, NodeSet.EMPTY).including(NodeSet.of(6)),
            Constraint.budget(NODES, NodeSet.EMPTY).costing(costs, 3),
            Constraint.quotas(
                3, new int[] {0, 0, 0, 0, 1, 1, 1, 1}, new int[] {2, 0}, new int[] {3, 1}));
    Random random = new Random(1);
    for (Constraint constraint : constraints) {
      for (int trial = 0; trial < 5; trial++) {
        List<int[]> samples = IntStream.range(0, 12).mapToObj(i -> cuts(random)).toList();
        Scratch.run(
            graph,
            1,
            run -> {
              Pool pool = run.pool(new OneOf(samples), "cuts");
              CutBound cuts = new CutBound(run, graph, constraint);
              assertThat(cuts.bound(ROUND, pool, 12, constraint.included()).upper())
                  .isGreaterThanOrEqualTo(optimum(samples, constraint));
            });
      }
    }
  }

  @Test
  void findsNodesThatOnlyWinTogether() {
    // Nodes 0 and 1 win three samples of six together, and no other pair wins more than two.
    int[] both = {0, END, 1, END};
    List<int[]> samples =
        List.of(both, both, both, new int[] {2, END}, new int[] {3, END}, new int[0]);
    Scratch.run(
        graph,
        1,
        run -> {
          CutBound cuts = new CutBound(run, graph, Constraint.budget(2, NodeSet.EMPTY));

          Candidate.Bound bound =
              cuts.bound(ROUND, run.pool(new OneOf(samples), "cuts"), 6, new int[] {2, 3});

          assertThat(bound.upper()).isBetween(3.0, 3.3);
          assertThat(cuts.suggestion()).containsExactlyInAnyOrder(0, 1);
        });
  }

  @Test
  void refusesWhatWouldGiveAFalseBound() {
    assertRefused(new int[] {0, END, 1}, 0, "lacks CutBound.END");
    assertRefused(new int[] {NODES, END}, 0, "no node");
    assertRefused(new int[] {0, END}, 2 * ROUND.size(), "the pool has");
  }

  private void assertRefused(int[] sample, long drawn, String why) {
    Scratch.run(
        graph,
        1,
        run -> {
          Pool pool = run.pool(new OneOf(List.of(sample)), "cuts").growTo(drawn);
          CutBound cuts = new CutBound(run, graph, Constraint.budget(2, NodeSet.EMPTY));
          assertThatIllegalArgumentException()
              .isThrownBy(() -> cuts.bound(ROUND, pool, 1, new int[0]))
              .withMessageContaining(why);
        });
  }

  private static int[] cuts(Random random) {
    return IntStream.range(0, random.nextInt(4))
        .flatMap(
            cut ->
                IntStream.concat(
                    random.ints(1 + random.nextInt(3), 0, NODES).distinct(), IntStream.of(END)))
        .toArray();
  }

  private static double optimum(List<int[]> samples, Constraint constraint) {
    long best = 0;
    for (int bits = 0; bits < 1 << NODES; bits++) {
      Constraint.Selection selection = constraint.start();
      for (int node = 0; node < NODES; node++) {
        if ((bits >> node & 1) != 0 && selection.canAdd(node)) {
          selection.add(node);
        }
      }
      best = Math.max(best, samples.stream().filter(one -> wins(selection, one)).count());
    }
    return (double) best;
  }

  private static boolean wins(Constraint.Selection selection, int[] sample) {
    int from = 0;
    for (int to = 0; to < sample.length; to++) {
      if (sample[to] == END) {
        if (Arrays.stream(sample, from, to).noneMatch(selection::contains)) {
          return false;
        }
        from = to + 1;
      }
    }
    return sample.length > 0;
  }

  private static Graph graph() {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, NODES).forEach(node -> builder.node("n" + node));
    return builder.build();
  }
}
