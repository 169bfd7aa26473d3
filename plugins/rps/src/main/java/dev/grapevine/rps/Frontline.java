package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.select.Constraint;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The arcs over which the rumor may take its first step. A campaign that guards all of their heads
 * saves everything.
 */
final class Frontline {
  private final Eil eil;

  /** For each head, the expected number of live arcs into it from sources. */
  private final Int2DoubleOpenHashMap exposure = new Int2DoubleOpenHashMap();

  /** The heads, by decreasing exposure. */
  private final int[] heads;

  Frontline(Run run, Eil eil) {
    this.eil = eil;
    eil.rumor()
        .forEachFirstStep(run, eil.graph(), (tail, head, chance) -> exposure.addTo(head, chance));
    heads = exposure.keySet().intStream().sorted().toArray();
    IntArrays.stableSort(heads, (a, b) -> Double.compare(exposure.get(b), exposure.get(a)));
  }

  /** The proximity baseline: the sources' likeliest neighbors. */
  int[] likeliest(Constraint budget) {
    return Baselines.neighborsByScore(eil.graph(), budget, eil.rumor().possible(), exposure::get);
  }

  /**
   * Spends what is left of the budget on unguarded heads. Each saves something, though too rarely
   * for the samples to have shown it.
   */
  List<Pick> complete(List<Pick> picks, Constraint budget) {
    List<Pick> all = new ArrayList<>(picks);
    BitSet guarded = guardedBy(picks);
    Constraint.Selection selection =
        budget.startWith(picks.stream().mapToInt(Pick::node).toArray());
    for (int i = 0; i < heads.length && !selection.isFull(); i++) {
      int head = heads[i];
      if (!guarded.get(head) && selection.canAdd(head) && eil.weights().of(head) > 0) {
        selection.add(head);
        all.add(Pick.seed(head, 0));
        guard(head, guarded);
      }
    }
    return all;
  }

  /** Whether the rumor can take no step at all against these seeds. */
  boolean isSealedBy(List<Pick> picks) {
    return Arrays.stream(heads).allMatch(guardedBy(picks)::get);
  }

  /**
   * The first of some seeds, up to the one after which everything is saved. The included ones stay.
   */
  int[] untilSealed(int[] seeds, Constraint budget) {
    BitSet guarded = new BitSet();
    int taken = 0;
    for (int head : heads) {
      while (!guarded.get(head) && taken < seeds.length) {
        guard(seeds[taken++], guarded);
      }
    }
    return Arrays.copyOf(seeds, Math.max(taken, budget.included().length));
  }

  private BitSet guardedBy(List<Pick> picks) {
    BitSet guarded = new BitSet();
    picks.forEach(pick -> guard(pick.node(), guarded));
    return guarded;
  }

  private void guard(int seed, BitSet guarded) {
    guarded.set(seed);
    Adjacency out = eil.graph().out();
    for (int arc = out.begin(seed); eil.handicap() == 0 && arc < out.end(seed); arc++) {
      guarded.set(out.neighbor(arc));
    }
  }
}
