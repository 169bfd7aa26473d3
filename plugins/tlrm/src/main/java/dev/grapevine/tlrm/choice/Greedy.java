package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.internal.select.CostGreedy;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import it.unimi.dsi.fastutil.doubles.DoubleHeapIndirectPriorityQueue;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Lazy greedy for an objective that is not submodular. A gain that was once computed stays an upper
 * bound, as in {@link LazyGreedy}, because the campaign reports every way in which it grows. With
 * costs, it goes by gain for cost.
 */
public final class Greedy {
  private final Run run;
  private final Constraint budget;

  /** Each node's place among the candidates that are being ranked, or -1. */
  private final int[] slotOf;

  public Greedy(Run run, int nodeCount, Constraint budget) {
    this.run = run;
    this.budget = budget;
    slotOf = new int[nodeCount];
    Arrays.fill(slotOf, -1);
  }

  /** Adds the included seeds, and then others until the budget is spent or none gains anything. */
  public Campaign extend(Campaign campaign, Aim aim) {
    NodeSet held = NodeSet.of(campaign.seeds());
    for (int node : budget.included()) {
      if (!held.contains(node)) {
        campaign.add(node, (other, stratum, step) -> {});
      }
    }
    Constraint.Selection selection = budget.startWith(campaign.seeds());
    if (selection.isFull()) {
      return campaign;
    }
    int[] nodes = Arrays.stream(campaign.candidates()).filter(selection::canAdd).toArray();
    // The queue puts the least first, so it holds the gains negated.
    double[] keys = new double[nodes.length];
    for (int slot = 0; slot < nodes.length; slot++) {
      run.checkpoint();
      keys[slot] = key(campaign, nodes[slot], aim);
      slotOf[nodes[slot]] = slot;
    }
    DoubleHeapIndirectPriorityQueue queue =
        new DoubleHeapIndirectPriorityQueue(keys, IntStream.range(0, nodes.length).toArray());
    Campaign.Synergy raise =
        (node, stratum, step) -> {
          if (slotOf[node] >= 0) {
            keys[slotOf[node]] -= aim.mostGain(stratum, step) / CostGreedy.divisor(budget, node);
            queue.changed(slotOf[node]);
          }
        };
    while (!selection.isFull() && !queue.isEmpty() && keys[queue.first()] < 0) {
      run.checkpoint();
      int slot = queue.first();
      boolean fits = selection.canAdd(nodes[slot]);
      double key = fits ? key(campaign, nodes[slot], aim) : keys[slot];
      if (key > keys[slot]) {
        keys[slot] = key;
        queue.changed();
      } else {
        queue.dequeue();
        slotOf[nodes[slot]] = -1;
        if (fits) {
          selection.add(nodes[slot]);
          campaign.add(nodes[slot], raise);
        }
      }
    }
    for (int node : nodes) {
      slotOf[node] = -1;
    }
    return campaign;
  }

  public Constraint budget() {
    return budget;
  }

  private double key(Campaign campaign, int node, Aim aim) {
    return -campaign.gain(node, aim) / CostGreedy.divisor(budget, node);
  }
}
