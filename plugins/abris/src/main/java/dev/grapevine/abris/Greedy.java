package dev.grapevine.abris;

import dev.grapevine.engine.coverage.SampleIndex;
import dev.grapevine.engine.internal.select.CostGreedy;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A selection of slots that only grows. It keeps a bit for each edge and counts a gain when it is
 * needed, so it costs far less than a {@link Coverage}. One thread uses it.
 */
final class Greedy {
  private final Hypergraph hypergraph;
  private final SampleIndex index;
  private final IntArrayList slots = new IntArrayList();
  private final BitSet hit;
  private final double[] shares;

  Greedy(Hypergraph hypergraph, int... start) {
    this.hypergraph = hypergraph;
    index = hypergraph.index();
    hit = new BitSet(hypergraph.edges.count());
    shares = new double[hypergraph.unit.length];
    Arrays.stream(start).forEach(this::add);
  }

  /**
   * The slots, with what is left of the budget spent on spread. Without costs any slots at all then
   * make up k. With them, it is the better of greedy by gain and by gain for cost.
   */
  static int[] filled(Hypergraph hypergraph, int... slots) {
    int[] start = hypergraph.feasible(slots);
    if (start.length == hypergraph.k) {
      return start;
    }
    int everyone = hypergraph.model.everyone();
    Marginals marginals = Marginals.of(hypergraph, start);
    Greedy greedy = new Greedy(hypergraph, start);
    greedy.extend(marginals, everyone, everyone + 1, by -> by[everyone]);
    if (!hypergraph.budget.hasCosts()) {
      return hypergraph.budget.takeInOrder(
          IntStream.concat(greedy.slots.intStream(), IntStream.range(0, hypergraph.slotCount())));
    }
    Greedy byGain = new Greedy(hypergraph, start);
    byGain.extend(marginals, everyone, everyone + 1, by -> by[everyone], (slot, gain) -> gain);
    return (byGain.share(everyone) > greedy.share(everyone) ? byGain : greedy).slots();
  }

  /** The share that greedy reaches in each group, and in all nodes, if it serves that alone. */
  static double[] bestShares(Hypergraph hypergraph) {
    hypergraph.index();
    Marginals empty = Marginals.of(hypergraph, new int[0]);
    double[] best = new double[hypergraph.unit.length];
    hypergraph.run.parallel(
        best.length,
        () ->
            share -> {
              Greedy greedy = new Greedy(hypergraph);
              greedy.extend(empty, share, share + 1, gains -> gains[share]);
              best[share] = greedy.share(share);
            });
    return best;
  }

  /** The chosen slots in the order added. */
  int[] slots() {
    return slots.toIntArray();
  }

  int size() {
    return slots.size();
  }

  double share(int share) {
    return shares[share];
  }

  /** The shares, in a new array. */
  double[] shares() {
    return shares.clone();
  }

  /** Adds a slot that is not chosen. */
  void add(int slot) {
    hypergraph.run.checkpoint();
    slots.add(slot);
    addGains(slot, shares);
    for (int i = index.begin(slot), end = index.end(slot); i < end; i++) {
      hit.set(index.sample(i));
    }
  }

  /**
   * Adds the slots that must be chosen, and then others by lazy greedy on merit for cost, until
   * none fits or has any merit.
   *
   * @param earlier the marginals of a part of this selection
   * @param merit what a slot is worth, given what it would add to each share from {@code from} up
   *     to {@code to}; it must not rise as gains fall or as the selection grows
   */
  void extend(Marginals earlier, int from, int to, ToDoubleFunction<double[]> merit) {
    extend(earlier, from, to, merit, CostGreedy.perCost(hypergraph.budget));
  }

  private void extend(
      Marginals earlier, int from, int to, ToDoubleFunction<double[]> merit, CostGreedy.Rank rank) {
    Constraint.Selection selection = hypergraph.budget.startWith(slots());
    Arrays.stream(hypergraph.budget.included())
        .filter(slot -> !slots.contains(slot))
        .forEach(this::add);
    double[] gains = new double[shares.length];
    double[] ceilings = new double[hypergraph.slotCount()];
    for (int slot = 0; slot < ceilings.length; slot++) {
      for (int share = from; share < to; share++) {
        gains[share] = earlier.gains()[share][slot];
      }
      // Sums in another order may differ in their last bits.
      ceilings[slot] = merit.applyAsDouble(gains) * (1 + 1e-9);
    }
    CostGreedy.extend(
        hypergraph.run,
        rank,
        selection,
        IntStream.range(0, ceilings.length).toArray(),
        ceilings,
        new LazyGreedy.Gains() {
          @Override
          public double gain(int slot) {
            Arrays.fill(gains, 0);
            addGains(slot, gains);
            return merit.applyAsDouble(gains);
          }

          @Override
          public void add(int slot) {
            Greedy.this.add(slot);
          }
        });
  }

  private void addGains(int slot, double[] sums) {
    int[] cellOf = hypergraph.edges.cell();
    double[] weights = hypergraph.edges.weight();
    for (int i = index.begin(slot), end = index.end(slot); i < end; ) {
      int cell = cellOf[index.sample(i)];
      double weight = 0;
      for (; i < end && cellOf[index.sample(i)] == cell; i++) {
        weight += hit.get(index.sample(i)) ? 0 : weights[index.sample(i)];
      }
      for (int share : hypergraph.cells.shares(cell)) {
        sums[share] += weight * hypergraph.mass[cell] * hypergraph.unit[share];
      }
    }
    for (int share : hypergraph.cells.shares(hypergraph.cells.of(hypergraph.node(slot)))) {
      sums[share] += hypergraph.exact(slot) / hypergraph.model.size(share);
    }
  }
}
