package dev.grapevine.engine.groups;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.NodeHeap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The nodes that a {@link GroupIndex} keeps a gain for, in every stratum. */
final class Candidates {
  /** All nodes are candidates while the table of nodes by strata is no larger than this. */
  private static final int TABLE = 1 << 19;

  private Candidates() {}

  /** The kept nodes, and those in the most samples of each stratum, in increasing order. */
  static int[] choose(
      Run run, int nodeCount, Constraint constraint, List<Pool> strata, int[] keep) {
    if ((long) nodeCount * strata.size() <= TABLE) {
      return IntStream.range(0, nodeCount).filter(constraint::allows).toArray();
    }
    long wanted = Math.max(TABLE / strata.size(), 4L * constraint.k());
    long quota = Math.max(2, wanted / strata.size());
    BitSet chosen = new BitSet(nodeCount);
    Arrays.stream(keep).forEach(chosen::set);
    int[] counts = new int[nodeCount];
    for (Pool stratum : strata) {
      NodeHeap heap = byCount(run, stratum, counts);
      for (long taken = 0; taken < quota && !heap.isEmpty(); heap.removeTop()) {
        if (constraint.allows(heap.topNode()) && !chosen.get(heap.topNode())) {
          chosen.set(heap.topNode());
          taken++;
        }
      }
    }
    // Where the samples hold few nodes, there must still be enough to fill the budget.
    for (int node = 0, size = chosen.cardinality();
        size < constraint.k() && node < nodeCount;
        node++) {
      if (constraint.allows(node) && !chosen.get(node)) {
        chosen.set(node);
        size++;
      }
    }
    return chosen.stream().toArray();
  }

  /** The nodes of a pool by how many samples hold them. It leaves the counts at zero. */
  private static NodeHeap byCount(Run run, Pool pool, int[] counts) {
    IntArrayList seen = new IntArrayList();
    for (SampleBlock block : pool.blocks()) {
      run.checkpoint();
      for (int node : block.values()) {
        if (node >= 0 && counts[node]++ == 0) {
          seen.add(node);
        }
      }
    }
    int[] nodes = seen.toIntArray();
    double[] keys = new double[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      keys[i] = counts[nodes[i]];
      counts[nodes[i]] = 0;
    }
    return new NodeHeap(nodes, keys);
  }
}
