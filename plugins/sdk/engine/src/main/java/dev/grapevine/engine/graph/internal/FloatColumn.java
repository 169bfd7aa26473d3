package dev.grapevine.engine.graph.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A number for each entry of an {@link ArcList}, in chunks. It is NaN until it is set. */
public final class FloatColumn {
  private static final int SHIFT = 12;
  private static final int MASK = (1 << SHIFT) - 1;

  private final List<float[]> chunks = new ArrayList<>();

  public void set(int entry, float value) {
    while (chunks.size() <= entry >>> SHIFT) {
      float[] chunk = new float[MASK + 1];
      Arrays.fill(chunk, Float.NaN);
      chunks.add(chunk);
    }
    chunks.get(entry >>> SHIFT)[entry & MASK] = value;
  }

  public float get(int entry) {
    return entry >>> SHIFT < chunks.size() ? chunks.get(entry >>> SHIFT)[entry & MASK] : Float.NaN;
  }

  /** The values of the given entries, in their order. The column is empty afterwards. */
  public float[] gather(int[] entries) {
    float[][] all = chunks.toArray(float[][]::new);
    chunks.clear();
    float[] values = new float[entries.length];
    for (int index = 0; index < values.length; index++) {
      int chunk = entries[index] >>> SHIFT;
      values[index] = chunk < all.length ? all[chunk][entries[index] & MASK] : Float.NaN;
    }
    return values;
  }
}
