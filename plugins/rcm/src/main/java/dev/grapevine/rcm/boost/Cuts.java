package dev.grapevine.rcm.boost;

import dev.grapevine.api.graph.NodeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Cuts of stored graphs: sets of nodes that every winning set hits.
 *
 * <p>Give each node of a graph its distance from the seeds, counted in boost-only arcs. No arc
 * climbs more than one level, so a path to the root climbs to each level up to the root's by a
 * boost-only arc, and the labels of the arcs that climb to one level are a cut. Distances to the
 * root give more cuts. The same holds if the arcs of any fixed set are free, and that yields cuts
 * which the set misses, in the graphs that it loses.
 */
final class Cuts {
  /** Deeper levels hardly tighten the bound, and each takes a sweep. */
  private static final int MOST_LEVELS = 4;

  /** The cuts, end to end. */
  final IntArrayList members = new IntArrayList();

  /** Where each cut begins in {@link #members}, and then their length. */
  final IntArrayList firstMember = IntArrayList.of(0);

  /** The first cut of each graph, and then the number of cuts. */
  final IntArrayList firstCut = IntArrayList.of(0);

  /** Appends the cuts of one graph, which are at least one. */
  void add(PrrGraph graph, List<NodeSet> freeSets) {
    if (graph.nodeCount() == PrrGraph.FIXED_NODES) {
      addCut(graph, arc -> true);
    } else {
      addLevels(graph, NodeSet.EMPTY);
      for (NodeSet free : freeSets) {
        if (holdsAny(graph, free)) {
          addLevels(graph, free);
        }
      }
    }
    firstCut.add(count());
  }

  int count() {
    return firstMember.size() - 1;
  }

  private void addLevels(PrrGraph graph, NodeSet free) {
    int[] fromSeeds = graph.fromSeeds(free, true);
    int levels = Math.min(fromSeeds[PrrGraph.ROOT], MOST_LEVELS);
    if (levels == 0) {
      return;
    }
    int[] toRoot = graph.toRoot(free);
    for (int level = 0; level < levels; level++) {
      int near = level;
      addCut(graph, arc -> toRoot[graph.head(arc)] == near && toRoot[graph.tail(arc)] > near);
      addCut(graph, arc -> fromSeeds[graph.tail(arc)] == near && fromSeeds[graph.head(arc)] > near);
    }
  }

  /** Adds the labels of some arcs as a cut, unless the graph has that cut already. */
  private void addCut(PrrGraph graph, IntPredicate arcs) {
    int from = members.size();
    graph.addLabels(arcs, members);
    int[] all = members.elements();
    for (int cut = firstCut.topInt(); cut < count(); cut++) {
      int begin = firstMember.getInt(cut);
      if (Arrays.equals(all, begin, firstMember.getInt(cut + 1), all, from, members.size())) {
        members.size(from);
        return;
      }
    }
    firstMember.add(members.size());
  }

  private static boolean holdsAny(PrrGraph graph, NodeSet nodes) {
    for (int arc = 0; arc < graph.arcCount(); arc++) {
      if (graph.label(arc) != PrrGraph.LIVE && nodes.contains(graph.label(arc))) {
        return true;
      }
    }
    return false;
  }
}
