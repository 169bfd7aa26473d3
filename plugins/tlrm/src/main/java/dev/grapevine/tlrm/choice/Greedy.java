package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.engine.select.LazyGreedy;
import it.unimi.dsi.fastutil.doubles.DoubleHeapIndirectPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Lazy greedy for an objective that is not submodular. A gain that was once computed stays an upper
 * bound, as in {@link LazyGreedy}, because the campaign reports every way in which it grows.
 */
public final class Greedy {
  private final Run run;
  private final int k;

  /** Each node's place among the candidates that are being ranked, or -1. */
  private final int[] slotOf;

  public Greedy(Run run, int nodeCount, int k) {
    this.run = run;
    this.k = k;
    slotOf = new int[nodeCount];
    Arrays.fill(slotOf, -1);
  }

  /** Adds seeds until the budget is spent or none gains anything. */
  public Campaign extend(Campaign campaign, Aim aim) {
    int room = k - campaign.seeds().length;
    if (room <= 0) {
      return campaign;
    }
    IntSet chosen = new IntOpenHashSet(campaign.seeds());
    int[] nodes =
        Arrays.stream(campaign.candidates()).filter(node -> !chosen.contains(node)).toArray();
    // The queue puts the least first, so it holds the gains negated.
    double[] keys = new double[nodes.length];
    for (int slot = 0; slot < nodes.length; slot++) {
      run.checkpoint();
      keys[slot] = -campaign.gain(nodes[slot], aim);
      slotOf[nodes[slot]] = slot;
    }
    DoubleHeapIndirectPriorityQueue queue =
        new DoubleHeapIndirectPriorityQueue(keys, IntStream.range(0, nodes.length).toArray());
    Campaign.Synergy raise =
        (node, stratum, step) -> {
          if (slotOf[node] >= 0) {
            keys[slotOf[node]] -= aim.mostGain(stratum, step);
            queue.changed(slotOf[node]);
          }
        };
    while (room > 0 && !queue.isEmpty() && keys[queue.first()] < 0) {
      run.checkpoint();
      int slot = queue.first();
      double key = -campaign.gain(nodes[slot], aim);
      if (key > keys[slot]) {
        keys[slot] = key;
        queue.changed();
      } else {
        queue.dequeue();
        slotOf[nodes[slot]] = -1;
        campaign.add(nodes[slot], raise);
        room--;
      }
    }
    for (int node : nodes) {
      slotOf[node] = -1;
    }
    return campaign;
  }

  public int k() {
    return k;
  }
}
