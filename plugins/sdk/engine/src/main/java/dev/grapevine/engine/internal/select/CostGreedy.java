package dev.grapevine.engine.internal.select;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import dev.grapevine.engine.select.NodeHeap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * {@link LazyGreedy} by gain for cost (Khuller, Moss and Naor, 1999). On its own that can be
 * arbitrarily bad, as a cheap node may keep out the one that is worth the whole budget. The better
 * of it and the best single node reaches (1 - 1/e) / 2 of a submodular optimum.
 */
public final class CostGreedy {
  /** A free node ranks as if it cost this part of the budget, so that its gain still counts. */
  private static final double FREE = 1e-9;

  private CostGreedy() {}

  /** What a node's gain is divided by. It is 1 where there are no costs, and never 0. */
  public static double divisor(Constraint constraint, int node) {
    return constraint.hasCosts()
        ? constraint.cost(node) + FREE * Math.max(constraint.costLimit(), FREE)
        : 1;
  }

  /**
   * As {@link LazyGreedy#extend}, and it takes over both arrays.
   *
   * @param power gains are divided by this power of the cost: 0 ignores the costs
   */
  public static List<Pick> extend(
      Run run,
      Constraint constraint,
      Constraint.Selection selection,
      int[] nodes,
      double[] ceilings,
      LazyGreedy.Gains gains,
      double power) {
    if (!constraint.hasCosts() || power == 0) {
      return LazyGreedy.extend(run, selection, new NodeHeap(nodes, ceilings), gains);
    }
    IntToDoubleFunction divisor =
        power == 1
            ? node -> divisor(constraint, node)
            : node -> StrictMath.pow(divisor(constraint, node), power);
    Arrays.setAll(ceilings, i -> ceilings[i] / divisor.applyAsDouble(nodes[i]));
    List<Pick> picks = new ArrayList<>();
    LazyGreedy.extend(
        run,
        selection,
        new NodeHeap(nodes, ceilings),
        new LazyGreedy.Gains() {
          @Override
          public double gain(int node) {
            return gains.gain(node) / divisor.applyAsDouble(node);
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
