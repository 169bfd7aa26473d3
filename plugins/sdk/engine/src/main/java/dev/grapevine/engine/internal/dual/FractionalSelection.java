package dev.grapevine.engine.internal.dual;

import dev.grapevine.engine.select.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** A part of each slot, from 0 to 1, within a budget. */
final class FractionalSelection {
  private static final int BISECTIONS = 80;

  final double[] part;
  private final double[] cost;
  private final double budget;
  private final int[] open;

  FractionalSelection(double[] part, double[] cost, double budget) {
    this.part = part;
    this.cost = cost;
    this.budget = budget;
    open = new int[part.length];
  }

  /** At least the largest total price within the budget: the fractional knapsack. */
  long largestPrice(long[] price) {
    // The slots in use are feasible, so the price at which they fill the budget is a floor.
    IntArrayList slots = new IntArrayList();
    double floor = Double.POSITIVE_INFINITY;
    double used = 0;
    for (int slot = 0; slot < part.length; slot++) {
      if (part[slot] > 0) {
        floor = Math.min(floor, price[slot] / cost[slot]);
        used += cost[slot];
      }
    }
    for (int slot = 0; slot < part.length; slot++) {
      if (used < budget || price[slot] / cost[slot] >= floor) {
        slots.add(slot);
      }
    }
    NodeHeap heap =
        new NodeHeap(
            slots.toIntArray(),
            slots.intStream().mapToDouble(slot -> price[slot] / cost[slot]).toArray());
    double total = 0;
    for (double left = budget; left > 0 && !heap.isEmpty(); heap.removeTop()) {
      total += heap.topKey() * Math.min(left, cost[heap.topNode()]);
      left -= cost[heap.topNode()];
    }
    return (long) Math.ceil(total * (1 + 1e-9));
  }

  /** As {@link #largestPrice}, but slower, and lower where whole items do not fill the budget. */
  long largestWholePrice(long[] price) {
    long fractional = largestPrice(price);
    if (Arrays.stream(cost).allMatch(own -> own == 1) && budget == Math.rint(budget)) {
      return fractional;
    }
    double[] prices = Arrays.stream(price).asDoubleStream().toArray();
    double whole = WholeItems.bound(prices, cost, budget, 0, new boolean[cost.length]).price();
    return Math.min(fractional, (long) Math.ceil(whole));
  }

  /**
   * Raises each part by its pace times its price less a charge for its cost, where the charge is
   * such that the budget holds.
   */
  void move(long[] price, double[] pace) {
    double low = 0;
    double high = 0;
    int count = 0;
    for (int slot = 0; slot < part.length; slot++) {
      part[slot] += pace[slot] * price[slot];
      high = Math.max(high, part[slot] / (pace[slot] * cost[slot]));
      open[count++] = slot;
    }
    for (int step = 0; step < BISECTIONS && high - low > 1e-5 * high; step++) {
      double charge = (low + high) / 2;
      double spent = 0;
      int kept = 0;
      for (int i = 0; i < count; i++) {
        int slot = open[i];
        spent += cost[slot] * charged(slot, pace, charge);
        // What the lowest charge leaves at 0 stays there.
        open[kept] = slot;
        kept += part[slot] > pace[slot] * cost[slot] * low ? 1 : 0;
      }
      count = kept;
      low = spent > budget ? charge : low;
      high = spent > budget ? high : charge;
    }
    for (int slot = 0; slot < part.length; slot++) {
      part[slot] = charged(slot, pace, high);
    }
  }

  private double charged(int slot, double[] pace, double charge) {
    double left = part[slot] - pace[slot] * cost[slot] * charge;
    return left < 0 ? 0 : left > 1 ? 1 : left;
  }
}
