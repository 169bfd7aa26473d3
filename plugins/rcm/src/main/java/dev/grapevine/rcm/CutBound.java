package dev.grapevine.rcm;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.internal.dual.Knapsack;
import dev.grapevine.engine.internal.dual.Relaxation;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.sampling.DerivedPool;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.rcm.model.Campaign;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Bounds what any feasible selection corrects beyond the campaign's seeds.
 *
 * <p>The best selection is fixed before any sample is drawn, and wins only PRR graphs whose cuts it
 * hits, so one binomial bound on the dual's count bounds its value. The fractional selections of
 * earlier descents decide which cuts are taken and how far the graphs are explored. That spends no
 * delta: whatever they are, the same worlds are drawn, and the optimum wins the same ones.
 */
final class CutBound {
  /** A gap of this many standard deviations of the count is worth further cuts. */
  private static final double WIDE_GAP = 3;

  /** A gap of this part of the count is worth drawing the graphs again, to explore them further. */
  private static final double VERY_WIDE_GAP = 0.1;

  /** Small pools are cheap, and find the fractional selections that the large ones start from. */
  private static final int SMALL_POOL = 1 << 13;

  private static final int DESCENTS_IF_SMALL = 2;

  /** The part of the history that outlasts a descent. */
  private static final double MEMORY = 0.7;

  /** An item leaves the history once its part rounds to less than this capacity. */
  private static final double LEAST_CAPACITY = 0.25;

  // In arcs of a cascade: what a draw takes in any case, for each read, and for each stored entry.
  private static final double WORK_PER_DRAW = 50;
  private static final double WORK_PER_READ = 4;
  private static final double WORK_PER_ENTRY = 15;

  private final Run run;
  private final Campaign campaign;
  private final Roots roots;
  private final Knapsack knapsack;
  private final Relaxation relaxation;
  private final double readsPerDraw;

  /** The mean of the fractional selections so far, with the most weight on the latest. */
  private final Int2DoubleOpenHashMap history = new Int2DoubleOpenHashMap();

  private Pool graphs;
  private boolean veryWide;
  private boolean hasBeenVeryWide;

  CutBound(Run run, Graph graph, Campaign campaign, Roots roots, Knapsack knapsack) {
    this.run = run;
    this.campaign = campaign;
    this.roots = roots;
    this.knapsack = knapsack;
    relaxation = new Relaxation(run, knapsack);
    graphs = open();
    readsPerDraw = new PrrSampler(campaign, roots, NodeSet.EMPTY).trialWork(run, graph);
  }

  /** The pool, which a new one replaces once the gap {@link #hasBeenVeryWide}. */
  Pool graphs() {
    return graphs;
  }

  /** Whether some bound was far above the known selection, even on its own samples. */
  boolean hasBeenVeryWide() {
    return hasBeenVeryWide;
  }

  /** The items of the fractional selection, those of which it has most first. */
  int[] likeliest() {
    return relaxation.likeliest();
  }

  /** About how many arcs of a cascade take as long as one draw did in the last round. */
  double workPerDraw() {
    long entries = graphs.blocks().stream().mapToLong(block -> block.values().length).sum();
    return WORK_PER_DRAW
        + WORK_PER_READ * readsPerDraw
        + WORK_PER_ENTRY * entries / (graphs.draws() + 1.0);
  }

  /** Spends the round's risk, given a feasible selection that is worth about {@code value}. */
  Candidate.Bound bound(Round round, int[] known, double value) {
    double reached = value / roots.total() * round.size();
    byte[] chosen = new byte[knapsack.items()];
    Arrays.stream(known).forEach(item -> chosen[item] = PrrCuts.WHOLE);
    double count = (double) round.size();
    for (int left = round.size() <= SMALL_POOL ? DESCENTS_IF_SMALL : 1; left > 0; left--) {
      if (veryWide) {
        graphs.close();
        graphs = open();
      }
      List<byte[]> guides =
          List.of(
              new byte[chosen.length], chosen, capacities(relaxation.parts()), capacities(history));
      try (Pool cuts = cuts(history.isEmpty() ? guides.subList(0, 2) : guides)) {
        double own = relaxation.bound(cuts.growTo(round.size()).blocks(), known, reached);
        count = Math.min(count, own);
      }
      remember();
      double gap = count - reached - WIDE_GAP * Math.sqrt(reached);
      veryWide = gap > VERY_WIDE_GAP * reached;
      hasBeenVeryWide |= veryWide;
      left = gap > 0 ? left : 0;
    }
    return round.bound(count, roots.total());
  }

  private Pool open() {
    return run.pool(
        new PrrSampler(campaign, roots, NodeSet.of(history.keySet().toIntArray())), "boost/choose");
  }

  private Pool cuts(List<byte[]> guides) {
    return new DerivedPool(
        run,
        graphs,
        () -> {
          PrrGraph graph = new PrrGraph();
          PrrCuts finder = new PrrCuts();
          IntArrayList cuts = new IntArrayList();
          return (values, from, to, sink) -> {
            graph.moveTo(values, from, to);
            cuts.clear();
            if (graph.nodeCount() == PrrGraph.FIXED_NODES) {
              graph.addLabels(arc -> true, cuts);
              cuts.add(Relaxation.END);
            } else {
              guides.forEach(guide -> finder.append(graph, guide, cuts));
            }
            sink.accept(cuts);
          };
        });
  }

  private void remember() {
    history.replaceAll((item, part) -> MEMORY * part);
    relaxation
        .parts()
        .int2DoubleEntrySet()
        .fastForEach(
            entry -> history.addTo(entry.getIntKey(), (1 - MEMORY) * entry.getDoubleValue()));
    history.values().removeIf((double part) -> part * PrrCuts.WHOLE < LEAST_CAPACITY);
  }

  private byte[] capacities(Int2DoubleOpenHashMap parts) {
    byte[] capacities = new byte[knapsack.items()];
    parts
        .int2DoubleEntrySet()
        .fastForEach(
            entry ->
                capacities[entry.getIntKey()] =
                    (byte) Math.ceil(entry.getDoubleValue() * PrrCuts.WHOLE));
    return capacities;
  }
}
