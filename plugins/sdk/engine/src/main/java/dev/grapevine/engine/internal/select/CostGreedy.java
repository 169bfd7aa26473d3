package dev.grapevine.engine.internal.select;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import dev.grapevine.engine.select.NodeHeap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * {@link LazyGreedy} by gain for cost (Khuller, Moss and Naor, 1999). On its own that can be
 * arbitrarily bad, as a cheap node may keep out the one that is worth the whole budget. The better
 * of it and the best single node reaches (1 - 1/e) / 2 of a submodular optimum.
 */
public final class CostGreedy {
  /** A free node ranks as if it cost this part of the budget, so that its gain still counts. */
  private static final double FREE = 1e-9;

  private CostGreedy() {}

  /** How greedy ranks a node, given its gain. It must not fall as the gain grows. */
  @FunctionalInterface
  public interface Rank {
    double of(int node, double gain);
  }

  /** Ranks by gain for cost. */
  public static Rank perCost(Constraint constraint) {
    return (node, gain) -> gain / divisor(constraint, node);
  }

  /** What a node's gain is divided by. It is 1 where there are no costs, and never 0. */
  public static double divisor(Constraint constraint, int node) {
    return constraint.hasCosts()
        ? constraint.cost(node) + FREE * Math.max(constraint.costLimit(), FREE)
        : 1;
  }

  /** As {@link LazyGreedy#extend}, by gain for cost. It takes over both arrays. */
  public static List<Pick> extend(
      Run run,
      Constraint constraint,
      Constraint.Selection selection,
      int[] nodes,
      double[] ceilings,
      LazyGreedy.Gains gains) {
    return constraint.hasCosts()
        ? extend(run, perCost(constraint), selection, nodes, ceilings, gains)
        : LazyGreedy.extend(run, selection, new NodeHeap(nodes, ceilings), gains);
  }

  /** The same by any rank, while that is positive. */
  public static List<Pick> extend(
      Run run,
      Rank rank,
      Constraint.Selection selection,
      int[] nodes,
      double[] ceilings,
      LazyGreedy.Gains gains) {
    Arrays.setAll(ceilings, i -> rank.of(nodes[i], ceilings[i]));
    List<Pick> picks = new ArrayList<>();
    LazyGreedy.extend(
        run,
        selection,
        new NodeHeap(nodes, ceilings),
        new LazyGreedy.Gains() {
          @Override
          public double gain(int node) {
            return rank.of(node, gains.gain(node));
          }

          @Override
          public void add(int node) {
            picks.add(Pick.seed(node, gains.gain(node)));
            gains.add(node);
          }
        });
    return picks;
  }
}
