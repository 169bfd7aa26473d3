package dev.grapevine.engine.coverage;

import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.select.Constraint;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The largest total price of a feasible set: the matroid's greedy base, found by selection in
 * linear time. A node off the shortlist costs at most its count, so its part's floor stands in for
 * it.
 */
final class PriciestSet {
  private static final int SPARE_ROOM = 64;

  private PriciestSet() {}

  /**
   * Marks the slots of the set, and returns an upper bound on its price.
   *
   * @param unit the most that one sample adds to a price
   */
  static long mark(Shortlist list, long[] price, long unit, boolean[] marks) {
    Constraint constraint = list.constraint;
    long most = IntStream.range(0, constraint.parts()).mapToLong(constraint::most).sum();
    int room = (int) Math.min(price.length, 2 * most + SPARE_ROOM);
    long[] keys = new long[room];
    int[] slots = new int[room];
    int optional = 0;
    long total = 0;
    long spareFloor = 0;
    for (int part = 0; part < constraint.parts(); part++) {
      long floor = unit * list.floor[part];
      int from = optional;
      int size = list.firstSlot[part + 1] - list.firstSlot[part];
      int usable = Math.min(size, constraint.most(part));
      int forced = Math.min(size, constraint.least(part));
      // Whenever the room fills, only the usable keys stay, and no lower one need enter again.
      int end = from;
      long bar = Long.MIN_VALUE;
      for (int slot = list.firstSlot[part]; slot < list.firstSlot[part + 1]; slot++) {
        if (price[slot] > bar) {
          if (end == room) {
            select(keys, slots, from, end, from + usable);
            end = from + usable;
            bar = Arrays.stream(keys, from, end).min().orElse(Long.MAX_VALUE);
          }
          slots[end] = slot;
          keys[end++] = Math.max(price[slot], floor);
        }
      }
      select(keys, slots, from, end, from + usable);
      select(keys, slots, from, from + usable, from + forced);
      total += floor * (constraint.least(part) - forced);
      for (int i = from; i < from + forced; i++) {
        total += keys[i];
        marks[slots[i]] = true;
      }
      System.arraycopy(keys, from + forced, keys, from, usable - forced);
      System.arraycopy(slots, from + forced, slots, from, usable - forced);
      optional += usable - forced;
      if (size < constraint.most(part)) {
        spareFloor = Math.max(spareFloor, floor);
      }
    }
    int unclaimed = constraint.unclaimed();
    int taken = Math.min(unclaimed, optional);
    select(keys, slots, 0, optional, taken);
    for (int i = 0; i < taken; i++) {
      total += Math.max(keys[i], spareFloor);
      marks[slots[i]] = true;
    }
    return total + spareFloor * (unclaimed - taken);
  }

  /**
   * Moves the largest keys of a range, with their slots, in front of {@code split} (quickselect).
   */
  private static void select(long[] keys, int[] slots, int from, int to, int split) {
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
