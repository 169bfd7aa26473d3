package dev.grapevine.engine.internal.dual;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.CoverageModel;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;

/**
 * The {@link Dual} for samples with several cuts, under a {@link Knapsack}.
 *
 * <p>Its best value is that of the linear relaxation, in which a fractional selection wins the
 * least part that it has in any of a sample's cuts. That selection is often spread over many more
 * items than the budget buys, and subgradient steps then crawl. So the multipliers and a fractional
 * selection move against each other in turn (Chambolle and Pock, 2011). The selection also tells a
 * family which further cuts would lower the bound.
 */
public final class Relaxation {
  /** Ends each cut of a sample. A sample that is only {@link CoverageModel#CUT} counts as won. */
  public static final int END = -2;

  private static final int ONE = Multipliers.ONE;

  /** The part of a cut's missing hit by which its multiplier moves in a step. */
  private static final double MULTIPLIER_PACE = 0.5;

  /** How far an item's part moves if all of its cuts spend everything on it. */
  private static final double SELECTION_PACE = 2;

  private static final int MOST_STEPS = 120;

  /** The bound is also taken at the mean of this many steps, whose prices are smoother. */
  private static final int WINDOW = 8;

  /** The descent ends when a window gains fewer standard deviations of the count than this. */
  private static final double STALLED = 0.2;

  private final Run run;
  private final Knapsack knapsack;
  private final Int2DoubleOpenHashMap parts = new Int2DoubleOpenHashMap();

  /** Each call of {@link #bound} goes on from the fractional selection of the last. */
  public Relaxation(Run run, Knapsack knapsack) {
    this.run = run;
    this.knapsack = knapsack;
  }

  /** The part that the fractional selection has of each item that it uses. */
  public Int2DoubleOpenHashMap parts() {
    return parts;
  }

  /** Those items, the ones of which it has most first. */
  public int[] likeliest() {
    int[] items = parts.keySet().intStream().sorted().toArray();
    IntArrays.stableSort(items, (a, b) -> Double.compare(parts.get(b), parts.get(a)));
    return items;
  }

  /**
   * The most samples that any selection wins.
   *
   * @param samples each a list of cuts, whose items are distinct
   * @param known a feasible selection, which wins about {@code reached} of them
   */
  public double bound(List<SampleBlock> samples, int[] known, double reached) {
    if (parts.isEmpty()) {
      Arrays.stream(known).forEach(item -> parts.put(item, 1));
    }
    try (CutTable table = new CutTable(run, samples, knapsack)) {
      FractionalSelection selection =
          new FractionalSelection(
              Arrays.stream(table.items).mapToDouble(parts::get).toArray(),
              Arrays.stream(table.items).mapToDouble(knapsack.cost()).toArray(),
              knapsack.budget());
      double bound = descend(table.cuts, selection, reached);
      parts.clear();
      for (int slot = 0; slot < table.items.length; slot++) {
        if (selection.part[slot] > 0) {
          parts.put(table.items[slot], selection.part[slot]);
        }
      }
      return bound;
    }
  }

  private double descend(Cuts cuts, FractionalSelection selection, double reached) {
    Dual dual = new Dual(run, cuts, new int[cuts.index().sampleCount()]);
    // An item may have been only in cuts that were dropped.
    double[] pace = new double[cuts.slots()];
    Arrays.setAll(pace, slot -> SELECTION_PACE / ONE / Math.max(1, cuts.count(slot)));
    double[] before = selection.part.clone();
    int[] shown = new int[cuts.slots()];
    long[] summed = new long[cuts.slots()];
    long summedUnspent = 0;
    long best = cuts.stored();
    long earlier = Long.MAX_VALUE;
    for (int step = 1;
        step <= MOST_STEPS && best > reached + Dual.CLOSE_ENOUGH * Math.sqrt(reached);
        step++) {
      IntArrayList changes = overshoot(before, selection.part, shown);
      double size = step == 1 ? 1 : MULTIPLIER_PACE;
      dual.inParallel(
          part -> {
            part.follow(changes);
            part.stepAmongCuts((int) (size * ONE), run);
          });
      long[] price = dual.prices();
      long bound = (dual.unspent() + selection.largestPrice(price)) / ONE;
      best = Math.min(best, bound);
      Arrays.setAll(summed, slot -> summed[slot] + price[slot]);
      summedUnspent += dual.unspent();
      if (step % WINDOW == 0) {
        long mean = (summedUnspent + selection.largestWholePrice(summed)) / ((long) WINDOW * ONE);
        best = Math.min(best, mean);
        if (step > 2 * WINDOW && Math.abs(earlier - mean) < STALLED * Math.sqrt((double) mean)) {
          break;
        }
        earlier = mean;
        Arrays.fill(summed, 0);
        summedUnspent = 0;
      }
      System.arraycopy(selection.part, 0, before, 0, before.length);
      selection.move(price, pace);
    }
    return (double) best;
  }

  /** The multipliers answer where the selection will be after one more such move. */
  private static IntArrayList overshoot(double[] before, double[] now, int[] shown) {
    IntArrayList changes = new IntArrayList();
    for (int slot = 0; slot < shown.length; slot++) {
      int part = (int) Math.round(ONE * (2 * now[slot] - before[slot]));
      if (part != shown[slot]) {
        changes.add(slot);
        changes.add(part - shown[slot]);
        shown[slot] = part;
      }
    }
    return changes;
  }
}
