package dev.grapevine.engine.internal.dual;

import dev.grapevine.engine.select.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Bounds the largest total price of whole items within a budget: the 0-1 knapsack, by branch and
 * bound (Horowitz and Sahni, 1974). Where a few items take most of the budget, that lies far below
 * the fractional knapsack. A search that grows too long gives the fractional bound.
 */
public final class WholeItems {
  /** A branch that could add less than this part is not searched, and its bound counts. */
  private static final double TOLERANCE = 1e-3;

  /** So many items beyond those that fill the budget are searched, and the rest is divisible. */
  private static final int SPARE_ITEMS = 256;

  private static final int MOST_STEPS = 1 << 13;

  /** Far more than sums of doubles lose. */
  private static final double ROUNDING = 1e-9;

  /**
   * No selection's price is above {@code price}.
   *
   * @param isTight whether the search ended, so that some selection comes near it
   */
  public record Bound(double price, boolean isTight) {}

  /** A choice among the first {@code depth} items, whose last is taken or left. */
  private record Branch(int depth, boolean takesLast, double price, double room) {}

  /** By decreasing price for cost. */
  private final int[] items;

  private final double[] priceBefore;
  private final double[] costBefore;
  private final double[] prices;
  private final double[] costs;
  private final double fillerRate;

  private WholeItems(double[] prices, double[] costs, double budget, double rateOfOthers) {
    this.prices = prices;
    this.costs = costs;
    int[] worthy =
        IntStream.range(0, prices.length)
            .filter(item -> costs[item] <= budget && prices[item] > rateOfOthers * costs[item])
            .toArray();
    NodeHeap heap =
        new NodeHeap(
            worthy,
            Arrays.stream(worthy).mapToDouble(item -> prices[item] / costs[item]).toArray());
    IntArrayList sorted = new IntArrayList();
    double spent = 0;
    for (int spare = 0; spare < SPARE_ITEMS && !heap.isEmpty(); heap.removeTop()) {
      sorted.add(heap.topNode());
      spent += costs[heap.topNode()];
      spare += spent > budget ? 1 : 0;
    }
    items = sorted.toIntArray();
    fillerRate = heap.isEmpty() ? rateOfOthers : heap.topKey();
    priceBefore = new double[items.length + 1];
    costBefore = new double[items.length + 1];
    for (int i = 0; i < items.length; i++) {
      priceBefore[i + 1] = priceBefore[i] + prices[items[i]];
      costBefore[i + 1] = costBefore[i] + costs[items[i]];
    }
  }

  /**
   * Bounds the price, and marks the items of a selection that comes near it.
   *
   * @param costs not negative
   * @param rateOfOthers the most price for cost of any item that is not listed, or 0
   */
  public static Bound bound(
      double[] prices, double[] costs, double budget, double rateOfOthers, boolean[] marks) {
    double room = budget * (1 + ROUNDING);
    return new WholeItems(prices, costs, room, rateOfOthers).search(room, marks);
  }

  private Bound search(double budget, boolean[] marks) {
    boolean[] taken = new boolean[items.length];
    boolean[] best = taken.clone();
    double found = 0;
    double unsearched = 0;
    Deque<Branch> open = new ArrayDeque<>(List.of(new Branch(0, false, 0, budget)));
    for (int step = 0; step < MOST_STEPS + 2 * items.length && !open.isEmpty(); step++) {
      Branch branch = open.pop();
      int depth = branch.depth();
      if (depth > 0) {
        taken[depth - 1] = branch.takesLast();
      }
      double most = branch.price() + fractional(depth, branch.room());
      if (most <= found * (1 + TOLERANCE)) {
        unsearched = Math.max(unsearched, most);
      } else if (depth == items.length) {
        found = most;
        best = taken.clone();
      } else {
        int item = items[depth];
        open.push(new Branch(depth + 1, false, branch.price(), branch.room()));
        if (costs[item] <= branch.room()) {
          open.push(
              new Branch(
                  depth + 1, true, branch.price() + prices[item], branch.room() - costs[item]));
        }
      }
    }
    for (int i = 0; i < items.length; i++) {
      marks[items[i]] = best[i];
    }
    double price = open.isEmpty() ? Math.max(found, unsearched) : fractional(0, budget);
    return new Bound(price * (1 + ROUNDING), open.isEmpty());
  }

  /** The fractional knapsack over the items from this one on. */
  private double fractional(int from, double room) {
    double reach = costBefore[from] + room;
    int whole = from;
    for (int beyond = items.length; whole < beyond; ) {
      int middle = (whole + beyond + 1) >>> 1;
      whole = costBefore[middle] <= reach ? middle : whole;
      beyond = costBefore[middle] <= reach ? beyond : middle - 1;
    }
    double rate = whole == items.length ? fillerRate : prices[items[whole]] / costs[items[whole]];
    return priceBefore[whole] - priceBefore[from] + rate * (reach - costBefore[whole]);
  }
}
