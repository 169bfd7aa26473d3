package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.internal.select.CostGreedy;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The nodes that a round chooses from. For each stratum they are those in the most samples, those
 * in the most samples that the last selection misses, and a few plain members, which a large gamma
 * may prefer to any hub. No bound depends on them for its truth.
 */
final class Candidates {
  private static final int FEWEST = 1024;
  private static final int PER_SEED = 16;

  /** The counts rest on about this many entries, or on so many for each node if that is more. */
  private static final long ENTRIES = 1 << 21;

  private static final long ENTRIES_PER_NODE = 16;

  private final Run run;
  private final Constraint budget;
  private final NodeSet last;
  private final int[] inAll;
  private final int[] inMissed;
  private final IntArrayList seen = new IntArrayList();

  private Candidates(Run run, int nodes, Constraint budget, NodeSet last) {
    this.run = run;
    this.budget = budget;
    this.last = last;
    inAll = new int[nodes];
    inMissed = new int[nodes];
  }

  /** At least k allowed nodes in increasing order, among them the last and the kept ones. */
  static int[] choose(Run run, Samples samples, Constraint budget, int[] last, int[] kept) {
    Strata strata = samples.strata();
    int nodes = strata.model.graph().nodeCount();
    long wanted = Math.max(FEWEST, (long) PER_SEED * budget.k());
    if (nodes <= wanted) {
      return IntStream.range(0, nodes).filter(budget::allows).toArray();
    }
    long entries = Math.max(ENTRIES, ENTRIES_PER_NODE * nodes) / strata.count();
    int[][] found = new int[strata.count()][];
    try (Run.Reservation unused = run.reserve(6L * Integer.BYTES * nodes * run.threads())) {
      run.parallel(
          found.length,
          () -> {
            Candidates counter = new Candidates(run, nodes, budget, NodeSet.of(last));
            return i -> {
              double part = (1.0 / found.length + strata.spreadPart(i)) / 2;
              int quota = (int) Math.ceil(wanted * part / 2);
              found[i] = counter.best(samples.blocks().get(i), entries, quota);
            };
          });
    }
    BitSet chosen = new BitSet(nodes);
    Arrays.stream(found).flatMapToInt(Arrays::stream).forEach(chosen::set);
    IntStream.concat(Arrays.stream(last), Arrays.stream(kept))
        .filter(budget::allows)
        .forEach(chosen::set);
    Arrays.stream(budget.included()).forEach(chosen::set);
    if (budget.hasCosts()) {
      // A cheap node is worth having for itself alone, which no sample shows.
      Constraint twice =
          Constraint.budget(
              (int) Math.min(nodes, 2L * budget.k()),
              NodeSet.where(strata.model.graph(), node -> !budget.allows(node)));
      Arrays.stream(
              Baselines.byScore(
                  strata.model.graph(), twice, node -> 1 / CostGreedy.divisor(budget, node)))
          .forEach(chosen::set);
    }
    addPlainMembers(strata.model, budget, chosen);
    return chosen.stream().toArray();
  }

  /** Each group gives its even part of k nodes, and any nodes fill what is still missing. */
  private static void addPlainMembers(FairSpread model, Constraint budget, BitSet chosen) {
    int nodes = model.graph().nodeCount();
    for (int group = 0; group < model.everyone(); group++) {
      int[] members = model.groups().members(group);
      double[] keys =
          Arrays.stream(members).mapToDouble(v -> -model.graph().out().degree(v)).toArray();
      NodeHeap fewestArcs = new NodeHeap(members, keys);
      long quota = 1 + (long) budget.k() * members.length / nodes;
      for (; quota > 0 && !fewestArcs.isEmpty(); fewestArcs.removeTop()) {
        if (budget.allows(fewestArcs.topNode())) {
          chosen.set(fewestArcs.topNode());
          quota--;
        }
      }
    }
    IntStream.range(0, nodes)
        .filter(node -> budget.allows(node) && !chosen.get(node))
        .limit(Math.max(0, 2L * budget.k() - chosen.cardinality()))
        .forEach(chosen::set);
  }

  private int[] best(List<SampleBlock> blocks, long entries, int quota) {
    long read = 0;
    for (int i = 0; i < blocks.size() && read < entries; i++) {
      run.checkpoint();
      count(blocks.get(i));
      read += blocks.get(i).values().length;
    }
    IntArrayList best = new IntArrayList();
    for (int[] counts : List.of(inAll, inMissed)) {
      double[] keys = new double[seen.size()];
      // With costs, the second list is by count for cost.
      boolean byCost = !best.isEmpty();
      Arrays.setAll(
          keys,
          i -> counts[seen.getInt(i)] / (byCost ? CostGreedy.divisor(budget, seen.getInt(i)) : 1));
      NodeHeap heap = new NodeHeap(seen.toIntArray(), keys);
      for (int end = best.size() + quota; best.size() < end && !heap.isEmpty(); heap.removeTop()) {
        if (budget.allows(heap.topNode())) {
          best.add(heap.topNode());
        }
      }
      seen.forEach((int node) -> counts[node] = 0);
    }
    seen.clear();
    return best.toIntArray();
  }

  private void count(SampleBlock block) {
    int[] nodes = block.values();
    for (int sample = 0; sample < block.size(); sample++) {
      boolean missed = true;
      for (int i = block.begin(sample), end = block.end(sample); i < end; i++) {
        missed = missed && !last.contains(nodes[i]);
        if (inAll[nodes[i]]++ == 0) {
          seen.add(nodes[i]);
        }
      }
      for (int i = block.begin(sample), end = block.end(sample); missed && i < end; i++) {
        inMissed[nodes[i]]++;
      }
    }
  }
}
