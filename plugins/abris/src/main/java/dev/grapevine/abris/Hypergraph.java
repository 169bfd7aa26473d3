package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.select.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The attribute-based hypergraph (Algorithm 1): samples, linked to the candidates that they hold
 * and to the groups of their roots. A sample counts in every group of its root, whichever stratum
 * drew it. Candidates go by their <em>slots</em>, from 0.
 */
final class Hypergraph implements AutoCloseable {
  final Run run;
  final FairSpread model;
  final Cells cells;
  final Samples samples;
  final int k;

  /** The feasible selections, as slots. They include the sentinels. */
  final Constraint budget;

  final Hyperedges edges;

  /** The slots of the sentinels, without which the samples say nothing of a selection. */
  final int[] sentinels;

  /** The slots that the user includes, which the optimum holds too. */
  final int[] included;

  /** For each cell, how many nodes one sample stands for. */
  final double[] mass;

  /** For each share, what one node of {@link #mass} adds to it. */
  final double[] unit;

  private final int[] nodes;
  private final int[][] edgeOf;
  private final List<Run.Reservation> memory = new ArrayList<>();
  private @Nullable SampleIndex index;

  /** Takes at least k candidates in increasing order, among them all that must be chosen. */
  Hypergraph(Run run, Samples samples, Constraint feasible, int[] candidates) {
    this.run = run;
    this.samples = samples;
    k = feasible.k();
    model = samples.strata().model;
    cells = samples.strata().cells;
    nodes = candidates;
    sentinels = slots(samples.sentinels());
    Constraint counted = Constraint.budget(k, NodeSet.EMPTY);
    Constraint paid =
        feasible.hasCosts()
            ? counted.costing(
                Arrays.stream(nodes).mapToDouble(feasible::cost).toArray(), feasible.costLimit())
            : counted;
    included = slots(feasible.included());
    budget = paid.including(NodeSet.of(included)).including(NodeSet.of(sentinels));
    edgeOf = new int[samples.blocks().size()][];
    edges = merge();
    mass =
        Arrays.stream(samples.strata().densities(samples.draws()))
            .map(Hypergraph::inverse)
            .toArray();
    unit = units();
  }

  private Hypergraph(Hypergraph whole, Hyperedges thinned) {
    run = whole.run;
    samples = whole.samples;
    k = whole.k;
    budget = whole.budget;
    included = whole.included;
    model = whole.model;
    cells = whole.cells;
    nodes = whole.nodes;
    sentinels = whole.sentinels;
    mass = whole.mass;
    unit = whole.unit;
    edgeOf = new int[0][];
    edges = thinned;
    memory.add(run.reserve(thinned.bytes()));
  }

  /** A rougher copy of about this size, which must be closed too. It has no {@link #edgeOf}. */
  Hypergraph thinned(int entries) {
    return new Hypergraph(this, edges.entries() <= entries ? edges : edges.thinned(run, entries));
  }

  int slotCount() {
    return nodes.length;
  }

  int node(int slot) {
    return nodes[slot];
  }

  int[] nodes(int[] slots) {
    return Arrays.stream(slots).map(this::node).toArray();
  }

  /** The slots of those nodes that are candidates. */
  int[] slots(int[] some) {
    return Arrays.stream(some)
        .map(v -> Arrays.binarySearch(nodes, v))
        .filter(s -> s >= 0)
        .toArray();
  }

  /** The edge of a stratum's sample, or {@link EdgeMerger#NONE}. */
  int edgeOf(int stratum, int sample) {
    return edgeOf[stratum][sample];
  }

  /** The part of a candidate that it reaches as a seed and that no sample stands for. */
  double exact(int slot) {
    return 1 - samples.strata().chance(nodes[slot]);
  }

  /** Each slot's edges. The first call must come from the solve's own thread, not from a task. */
  SampleIndex index() {
    if (index == null) {
      // The budget also covers each thread's hits of the edges, and its three tables of gains.
      long table = 3L * Double.BYTES * slotCount() * unit.length;
      memory.add(
          run.reserve((run.threads() + 1L) * (table + (long) Integer.BYTES * edges.count())));
      index = new SampleIndex(run, List.of(edges.sets()), slotCount());
    }
    return index;
  }

  /** The included slots and the sentinels, and then as many of these as fit. */
  int[] feasible(int[] slots) {
    return budget.takeInOrder(Arrays.stream(slots));
  }

  /** What some slots leave of the budget. */
  double left(int[] slots) {
    return Room.left(budget, slots);
  }

  /** Those of the slots that may leave a selection. */
  int[] movable(int[] slots) {
    NodeSet fixed = NodeSet.of(budget.included());
    return Arrays.stream(slots).filter(slot -> !fixed.contains(slot)).toArray();
  }

  /** About the standard error of a group's share, if that is as large as this. */
  double error(double share) {
    long[] draws = samples.draws();
    int most = 0;
    for (int stratum = 0; stratum < draws.length; stratum++) {
      most = draws[stratum] > draws[most] ? stratum : most;
    }
    double usual = Math.max(1, Arrays.stream(draws).average().orElseThrow());
    double scale = samples.strata().scale(most);
    return Math.sqrt(scale * Math.max(Math.min(share, scale / 4), scale / usual) / usual);
  }

  @Override
  public void close() {
    if (index != null) {
      index.close();
    }
    memory.forEach(Run.Reservation::close);
  }

  private Hyperedges merge() {
    int[] slotOf = new int[model.graph().nodeCount()];
    Arrays.fill(slotOf, -1);
    IntStream.range(0, nodes.length).forEach(slot -> slotOf[nodes[slot]] = slot);
    Hyperedges[] parts = new Hyperedges[edgeOf.length];
    run.parallel(
        parts.length,
        () ->
            stratum -> {
              List<SampleBlock> blocks = samples.blocks().get(stratum);
              EdgeMerger merger = new EdgeMerger(run, cells, slotOf, nodes.length, blocks);
              parts[stratum] = merger.finish();
              edgeOf[stratum] = merger.edgeOf;
            });
    long entries = Arrays.stream(parts).mapToLong(Hyperedges::entries).sum();
    long bytes =
        Arrays.stream(parts).mapToLong(Hyperedges::bytes).sum()
            + Integer.BYTES * Arrays.stream(samples.draws()).sum();
    memory.add(run.reserve(entries < Integer.MAX_VALUE - 8 ? bytes : Long.MAX_VALUE));
    for (int stratum = 0, first = 0; stratum < parts.length; first += parts[stratum++].count()) {
      int[] own = edgeOf[stratum];
      for (int sample = 0; sample < own.length; sample++) {
        own[sample] += own[sample] == EdgeMerger.NONE ? 0 : first;
      }
    }
    try (Run.Reservation unused = run.reserve(bytes)) {
      return Hyperedges.concat(Arrays.asList(parts));
    }
  }

  /**
   * Where groups overlap, it is chance how many samples each gets from the strata of others. So
   * each share is scaled to what its samples add up to.
   */
  private double[] units() {
    long[] drawn = new long[cells.count()];
    for (List<SampleBlock> blocks : samples.blocks()) {
      run.checkpoint();
      for (SampleBlock block : blocks) {
        for (int sample = 0; sample < block.size(); sample++) {
          drawn[cells.of(block.values()[block.begin(sample)])]++;
        }
      }
    }
    double[] expected = new double[model.everyone() + 1];
    double[] found = new double[expected.length];
    for (int cell = 0; cell < drawn.length; cell++) {
      for (int share : cells.shares(cell)) {
        expected[share] += samples.strata().drawn(cell);
        found[share] += drawn[cell] * mass[cell];
      }
    }
    double[] units = new double[expected.length];
    Arrays.setAll(units, share -> expected[share] * inverse(found[share]) / model.size(share));
    return units;
  }

  private static double inverse(double value) {
    return value == 0 ? 0 : 1 / value;
  }
}
