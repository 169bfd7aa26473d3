package dev.grapevine.abris;

import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * A changing selection of slots, with its shares and what every other slot would add to them. A
 * gain is read in constant time. A change costs the slot's edges, and the size of those that it
 * alone hits. One thread uses it.
 *
 * <p>It may start from the {@link Marginals} of a finer hypergraph than its own. Its own edges then
 * only say how the changes interact, so that their errors count for little.
 */
final class Coverage {
  private final Hypergraph hypergraph;
  private final SampleIndex index;
  private final IntArrayList slots;
  private final boolean[] chosen;
  private final double[] shares;
  private final double[][] gains;

  /** How many chosen slots each edge holds. */
  private final int[] hits;

  private long work;

  /** Starts at these slots. */
  Coverage(Hypergraph hypergraph, int... slots) {
    this(hypergraph, Marginals.of(hypergraph, slots));
  }

  /** Starts at the marginals' selection, and goes on to change their gains. */
  Coverage(Hypergraph hypergraph, Marginals start) {
    this.hypergraph = hypergraph;
    index = hypergraph.index();
    slots = new IntArrayList(start.slots());
    chosen = new boolean[hypergraph.slotCount()];
    shares = start.shares().clone();
    gains = start.gains();
    hits = new int[hypergraph.edges.count()];
    for (int slot : start.slots()) {
      hypergraph.run.checkpoint();
      chosen[slot] = true;
      for (int i = index.begin(slot); i < index.end(slot); i++) {
        hits[index.sample(i)]++;
      }
    }
    Arrays.stream(start.slots()).forEach(this::withholdOwnEdges);
  }

  /** The chosen slots in the order added. */
  int[] slots() {
    return slots.toIntArray();
  }

  int size() {
    return slots.size();
  }

  boolean contains(int slot) {
    return chosen[slot];
  }

  /** The shares, in a new array. */
  double[] shares() {
    return shares.clone();
  }

  /** What each slot that is not chosen would add to a share. No one may write to the array. */
  double[] gains(int share) {
    return gains[share];
  }

  /** Writes the shares that the selection would have with one more slot. */
  double[] sharesWith(int slot, double[] result) {
    for (int share = 0; share < shares.length; share++) {
      result[share] = shares[share] + gains[share][slot];
    }
    return result;
  }

  /** How many entries the changes so far have touched. */
  long work() {
    return work;
  }

  void add(int slot) {
    chosen[slot] = true;
    slots.add(slot);
    sharesWith(slot, shares);
    count(slot, 1);
  }

  void remove(int slot) {
    chosen[slot] = false;
    slots.rem(slot);
    count(slot, -1);
    for (int share = 0; share < shares.length; share++) {
      shares[share] -= gains[share][slot];
    }
  }

  /** A chosen slot gets the gain of the edges that it alone hits when it is removed. */
  private void withholdOwnEdges(int slot) {
    for (int i = index.begin(slot); i < index.end(slot); i++) {
      int edge = index.sample(i);
      if (hits[edge] == 1) {
        int cell = hypergraph.edges.cell()[edge];
        double mass = hypergraph.edges.weight()[edge] * hypergraph.mass[cell];
        for (int share : hypergraph.cells.shares(cell)) {
          gains[share][slot] -= mass * hypergraph.unit[share];
        }
      }
    }
  }

  /** Changes the hits of the slot's edges, and the gains in those that are won or lost. */
  private void count(int slot, int sign) {
    SampleBlock sets = hypergraph.edges.sets();
    int[] members = sets.values();
    int turning = sign > 0 ? 1 : 0;
    work += index.end(slot) - index.begin(slot);
    for (int i = index.begin(slot), end = index.end(slot); i < end; i++) {
      int edge = index.sample(i);
      hits[edge] += sign;
      if (hits[edge] == turning) {
        int cell = hypergraph.edges.cell()[edge];
        double mass = sign * hypergraph.edges.weight()[edge] * hypergraph.mass[cell];
        int from = sets.begin(edge);
        int to = sets.end(edge);
        for (int share : hypergraph.cells.shares(cell)) {
          double part = mass * hypergraph.unit[share];
          double[] row = gains[share];
          for (int j = from; j < to; j++) {
            row[members[j]] -= part;
          }
          work += to - from + 4;
        }
      }
    }
  }
}
