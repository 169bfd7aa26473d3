package dev.grapevine.engine.internal.victims;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/** An int for each place in a {@link World}. It grows with the world, and is cleared at once. */
public final class Labels {
  private final int unset;
  private int[] values = new int[64];
  private int filled;

  /** Every place starts with the label {@code unset}. */
  public Labels(int unset) {
    this.unset = unset;
  }

  public void clear() {
    filled = 0;
  }

  public int get(int place) {
    return place < filled ? values[place] : unset;
  }

  public void set(int place, int label) {
    if (place >= filled) {
      int end = place + 16;
      values = IntArrays.grow(values, end, filled);
      Arrays.fill(values, filled, end, unset);
      filled = end;
    }
    values[place] = label;
  }
}
