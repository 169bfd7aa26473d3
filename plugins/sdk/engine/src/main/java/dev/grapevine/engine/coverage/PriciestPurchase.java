package dev.grapevine.engine.coverage;

import dev.grapevine.engine.internal.dual.Pricing;
import dev.grapevine.engine.internal.dual.WholeItems;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.select.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The largest total price of a feasible set, where nodes have costs. It is the lower of two bounds.
 *
 * <p>The first ignores the quotas: {@link WholeItems}. For the second, charge each node any rate
 * times its cost. A feasible set's price is then at most the rate times the budget, plus the
 * largest charged price within the quotas. At a rate that no node off the shortlist reaches, those
 * add nothing.
 */
final class PriciestPurchase implements Pricing {
  private static final int BISECTIONS = 24;

  /** Far more than sums of doubles lose. */
  private static final double ROUNDING = 1e-9;

  private final Shortlist list;
  private final Room room;
  private final double[] costs;

  /** A bound, and what the slots that make it cost. */
  private record Charged(double bound, double spent) {}

  PriciestPurchase(Shortlist list) {
    this.list = list;
    room = list.room;
    costs = Arrays.stream(list.nodes).mapToDouble(list.constraint::cost).toArray();
  }

  @Override
  public long mark(long[] price, long unit, boolean[] marks) {
    double[] prices = Arrays.stream(price).asDoubleStream().toArray();
    double floor = unit * list.floorRate;
    WholeItems.Bound whole = WholeItems.bound(prices, costs, room.budget(), floor, marks);
    double bound = whole.price();
    if (!whole.isTight() || list.constraint.parts() > 1) {
      boolean[] charged = new boolean[marks.length];
      double other = atBestRate(prices, floor, charged);
      if (other < bound) {
        bound = other;
        System.arraycopy(charged, 0, marks, 0, marks.length);
      }
    }
    return (long) Math.ceil(bound);
  }

  /** The bound is convex in the rate, and falls while the priciest set is over the budget. */
  private double atBestRate(double[] prices, double floor, boolean[] marks) {
    Charged least = charged(prices, floor, floor, marks);
    if (least.spent() <= room.budget()) {
      return least.bound();
    }
    double best = least.bound();
    double low = floor;
    double high = Math.max(floor, best / Math.max(room.budget(), Double.MIN_NORMAL));
    for (int step = 0; step < BISECTIONS && Double.isFinite(high); step++) {
      double rate = (low + high) / 2;
      Charged tried = charged(prices, rate, floor, marks);
      best = Math.min(best, tried.bound());
      low = tried.spent() > room.budget() ? rate : low;
      high = tried.spent() > room.budget() ? high : rate;
    }
    return best;
  }

  private Charged charged(double[] prices, double rate, double floor, boolean[] marks) {
    Arrays.fill(marks, false);
    IntToDoubleFunction gain = slot -> prices[slot] - rate * costs[slot];
    IntArrayList contenders = new IntArrayList();
    double total = rate * room.budget();
    double spent = 0;
    for (int part = 0; part < room.least().length; part++) {
      // A lower quota must be paid for, on the list or off it.
      double cheapest = list.cheapestLeftOut[part];
      double offList =
          Double.isFinite(cheapest) ? (floor - rate) * cheapest : Double.NEGATIVE_INFINITY;
      double bar = room.least()[part] > 0 ? offList : 0;
      NodeHeap heap =
          heap(IntStream.range(list.firstSlot[part], list.firstSlot[part + 1]), gain, bar);
      int taken = 0;
      for (; taken < room.most()[part] && !heap.isEmpty(); taken++, heap.removeTop()) {
        if (taken < room.least()[part]) {
          marks[heap.topNode()] = true;
        } else {
          contenders.add(heap.topNode());
        }
      }
      if (taken < room.least()[part]) {
        total += offList * (room.least()[part] - taken);
        spent += cheapest * (room.least()[part] - taken);
      }
    }
    NodeHeap heap = heap(contenders.intStream(), gain, 0);
    for (int taken = 0; taken < room.unclaimed() && !heap.isEmpty(); taken++, heap.removeTop()) {
      marks[heap.topNode()] = true;
    }
    double magnitude = rate * room.budget();
    for (int slot = 0; slot < marks.length; slot++) {
      if (marks[slot]) {
        total += gain.applyAsDouble(slot);
        spent += costs[slot];
        magnitude += prices[slot];
      }
    }
    return new Charged(total + ROUNDING * magnitude, spent);
  }

  private static NodeHeap heap(IntStream slots, IntToDoubleFunction key, double bar) {
    int[] above = slots.filter(slot -> key.applyAsDouble(slot) > bar).toArray();
    return new NodeHeap(above, Arrays.stream(above).mapToDouble(key).toArray());
  }
}
