package dev.grapevine.engine.coverage;

import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * The largest total price of a feasible set: the matroid's greedy base, found by selection in
 * linear time. A node off the shortlist costs at most its count, so its part's floor stands in for
 * it.
 */
final class PriciestSet {
  private static final int SPARE_ROOM = 64;

  private final Shortlist list;
  private final long[] price;

  // The contenders for the unclaimed budget, and behind them those of the part in hand.
  private final long[] keys;
  private final int[] slots;

  private PriciestSet(Shortlist list, long[] price) {
    this.list = list;
    this.price = price;
    keys = new long[(int) Math.min(price.length, 4L * list.constraint.k() + SPARE_ROOM)];
    slots = new int[keys.length];
  }

  /**
   * Marks the slots of the set, and returns an upper bound on its price.
   *
   * @param unit the most that one sample adds to a price
   */
  static long mark(Shortlist list, long[] price, long unit, boolean[] marks) {
    return new PriciestSet(list, price).mark(unit, marks);
  }

  private long mark(long unit, boolean[] marks) {
    int[] least = list.room.least();
    int unclaimed = list.room.unclaimed();
    int contenders = 0;
    long bar = Long.MIN_VALUE;
    long total = 0;
    long spareFloor = 0;
    for (int part = 0; part < least.length; part++) {
      long floor = unit * list.floor[part];
      int size = list.firstSlot[part + 1] - list.firstSlot[part];
      int forced = Math.min(size, least[part]);
      int from = contenders;
      int end = gather(part, floor, bar, from);
      if (end < from + forced) {
        end = gather(part, floor, Long.MIN_VALUE, from);
      }
      select(from, end, from + forced);
      total += floor * (least[part] - forced);
      for (int i = from; i < from + forced; i++) {
        total += keys[i];
        marks[slots[i]] = true;
      }
      contenders = end - forced;
      System.arraycopy(keys, from + forced, keys, from, contenders - from);
      System.arraycopy(slots, from + forced, slots, from, contenders - from);
      if (contenders > 2L * unclaimed) {
        bar = keepLargest(0, contenders, unclaimed);
        contenders = unclaimed;
      }
      if (size < list.room.most()[part]) {
        spareFloor = Math.max(spareFloor, floor);
      }
    }
    int taken = Math.min(unclaimed, contenders);
    select(0, contenders, taken);
    for (int i = 0; i < taken; i++) {
      total += Math.max(keys[i], spareFloor);
      marks[slots[i]] = true;
    }
    return total + spareFloor * (unclaimed - taken);
  }

  /** Writes a part's priciest slots above the bar, up to its most, and returns where they end. */
  private int gather(int part, long floor, long bar, int from) {
    int most = list.room.most()[part];
    int end = from;
    for (int slot = list.firstSlot[part], last = list.firstSlot[part + 1]; slot < last; slot++) {
      if (price[slot] > bar || floor > bar) {
        if (end == keys.length) {
          bar = keepLargest(from, end, most);
          end = from + most;
        }
        slots[end] = slot;
        keys[end++] = Math.max(price[slot], floor);
      }
    }
    int kept = from + Math.min(most, end - from);
    select(from, end, kept);
    return kept;
  }

  /** Moves so many of a range's largest keys to its front, and returns the least of them. */
  private long keepLargest(int from, int to, int count) {
    select(from, to, from + count);
    return Arrays.stream(keys, from, from + count).min().orElse(Long.MAX_VALUE);
  }

  /**
   * Moves the largest keys of a range, with their slots, in front of {@code split} (quickselect).
   */
  private void select(int from, int to, int split) {
    while (from < split && split < to) {
      long pivot = keys[from + (int) Long.remainderUnsigned(Rng.hash(from, to), to - from)];
      int left = from;
      int right = to - 1;
      while (left <= right) {
        while (keys[left] > pivot) {
          left++;
        }
        while (keys[right] < pivot) {
          right--;
        }
        if (left <= right) {
          LongArrays.swap(keys, left, right);
          IntArrays.swap(slots, left++, right--);
        }
      }
      if (split <= right) {
        to = right + 1;
      } else {
        from = left;
      }
    }
  }
}
