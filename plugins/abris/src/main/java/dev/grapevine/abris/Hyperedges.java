package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;

/**
 * Samples as the candidates see them. An edge is a set of <em>slots</em>, the candidates' numbers,
 * and stands for all samples that hold just those candidates and have their root in the same cell.
 *
 * @param cell of each edge
 * @param weight how many samples each edge stands for
 */
record Hyperedges(SampleBlock sets, int[] cell, double[] weight) {
  /** The edges of all parts, in order. */
  static Hyperedges concat(List<Hyperedges> parts) {
    int count = parts.stream().mapToInt(Hyperedges::count).sum();
    int[] offsets = new int[count + 1];
    int[] slots = new int[parts.stream().mapToInt(Hyperedges::entries).sum()];
    int[] cell = new int[count];
    double[] weight = new double[count];
    int first = 0;
    for (Hyperedges part : parts) {
      System.arraycopy(part.sets.values(), 0, slots, offsets[first], part.entries());
      System.arraycopy(part.cell, 0, cell, first, part.count());
      System.arraycopy(part.weight, 0, weight, first, part.count());
      for (int edge = 0; edge < part.count(); edge++) {
        offsets[first + edge + 1] = offsets[first] + part.sets.end(edge);
      }
      first += part.count();
    }
    return new Hyperedges(new SampleBlock(count, offsets, slots), cell, weight);
  }

  int count() {
    return cell.length;
  }

  int entries() {
    return sets.values().length;
  }

  long bytes() {
    return sets.bytes() + (long) (Integer.BYTES + Double.BYTES) * count();
  }

  /**
   * Some of the edges, with about this many entries, and weighted to stand for all. The large and
   * rare ones are thinned most: they cost the most, and nearly any selection hits them.
   */
  Hyperedges thinned(Run run, int entries) {
    double rate = rateFor(run, entries);
    IntArrayList offsets = IntArrayList.of(0);
    IntArrayList slots = new IntArrayList();
    IntArrayList cells = new IntArrayList();
    DoubleArrayList weights = new DoubleArrayList();
    double due = 0.5;
    for (int edge = 0; edge < count(); edge++) {
      int size = sets.end(edge) - sets.begin(edge);
      double chance = Math.min(1, rate * weight[edge] / size);
      due += chance;
      if (due >= 1) {
        due--;
        slots.addElements(slots.size(), sets.values(), sets.begin(edge), size);
        offsets.add(slots.size());
        cells.add(cell[edge]);
        weights.add(weight[edge] / chance);
      }
    }
    return new Hyperedges(
        new SampleBlock(cells.size(), offsets.toIntArray(), slots.toIntArray()),
        cells.toIntArray(),
        weights.toDoubleArray());
  }

  /** The entries kept are concave in the rate, so these steps come near it from below. */
  private double rateFor(Run run, int entries) {
    double rate = 0;
    for (int step = 0; step < 3; step++) {
      run.checkpoint();
      double whole = 0;
      double thinned = 0;
      for (int edge = 0; edge < count(); edge++) {
        int size = sets.end(edge) - sets.begin(edge);
        if (rate * weight[edge] >= size) {
          whole += size;
        } else {
          thinned += weight[edge];
        }
      }
      rate = Math.max(rate, (entries - whole) / thinned);
    }
    return rate;
  }
}
