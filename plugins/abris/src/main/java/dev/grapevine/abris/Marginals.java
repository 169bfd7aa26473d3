package dev.grapevine.abris;

import dev.grapevine.api.sampling.SampleBlock;
import java.util.Arrays;

/**
 * A selection's shares on a hypergraph, and what each slot means to them.
 *
 * @param gains by share and slot: what the slot would add, or what would be lost without it
 */
record Marginals(int[] slots, double[] shares, double[][] gains) {
  /** Takes one pass over the edges. */
  static Marginals of(Hypergraph hypergraph, int[] slots) {
    int[] chosen = new int[hypergraph.slotCount()];
    Arrays.stream(slots).forEach(slot -> chosen[slot] = 1);
    Marginals marginals =
        new Marginals(
            slots,
            new double[hypergraph.unit.length],
            new double[hypergraph.unit.length][chosen.length]);
    for (int edge = 0; edge < hypergraph.edges.count(); edge++) {
      if (edge % 1024 == 0) {
        hypergraph.run.checkpoint();
      }
      marginals.count(hypergraph, edge, chosen);
    }
    for (int slot = 0; slot < chosen.length; slot++) {
      for (int share : hypergraph.cells.shares(hypergraph.cells.of(hypergraph.node(slot)))) {
        double exact = hypergraph.exact(slot) / hypergraph.model.size(share);
        marginals.gains[share][slot] += exact;
        marginals.shares[share] += chosen[slot] * exact;
      }
    }
    return marginals;
  }

  /** A {@link Coverage} may change the copy's gains. */
  Marginals copy() {
    return new Marginals(
        slots, shares, Arrays.stream(gains).map(double[]::clone).toArray(double[][]::new));
  }

  /** The same gains, with shares that were measured more closely. */
  Marginals withShares(double[] measured) {
    return new Marginals(slots, measured, gains);
  }

  private void count(Hypergraph hypergraph, int edge, int[] chosen) {
    SampleBlock sets = hypergraph.edges.sets();
    int[] members = sets.values();
    int from = sets.begin(edge);
    int to = sets.end(edge);
    int hits = 0;
    int hitter = 0;
    for (int i = from; i < to && hits < 2; i++) {
      hits += chosen[members[i]];
      hitter += chosen[members[i]] * members[i];
    }
    int cell = hypergraph.edges.cell()[edge];
    double mass = hypergraph.edges.weight()[edge] * hypergraph.mass[cell];
    for (int share : hypergraph.cells.shares(cell)) {
      double part = mass * hypergraph.unit[share];
      double[] row = gains[share];
      if (hits == 0) {
        for (int i = from; i < to; i++) {
          row[members[i]] += part;
        }
      } else {
        shares[share] += part;
        if (hits == 1) {
          row[hitter] += part;
        }
      }
    }
  }
}
