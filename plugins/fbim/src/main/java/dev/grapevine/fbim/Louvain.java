package dev.grapevine.fbim;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Directed Louvain (Dugué and Perez, 2015), which the paper uses to find communities. It raises the
 * modularity, the sum over communities of arcs inside / m - (arcs out) (arcs in) / m², by moving
 * single nodes, then merges each community into one node and starts again.
 *
 * <p>It is a heuristic with no guarantee. Every arc counts as 1, whatever its probability. A node
 * is looked at again only when a neighbor has moved, so a level costs a few passes over its arcs.
 * Gains are exact integers, so it ends, and with the same result on every machine.
 */
final class Louvain {
  private static final long BYTES_PER_NODE = 80;

  private final Run run;
  private final long arcs;

  /** Takes the number of arcs between a node and another, in either direction. */
  @FunctionalInterface
  private interface LinkSink {
    void accept(int neighbor, int weight);
  }

  /** Hands a node's links to a sink. A neighbor may come twice, but never the node itself. */
  @FunctionalInterface
  private interface Links {
    void forEach(int node, LinkSink sink);
  }

  /** A graph whose nodes are the communities of the level below. Degrees count the arcs inside. */
  private record Level(IntList inDegree, IntList outDegree, Links links) {
    int size() {
      return inDegree.size();
    }
  }

  private Louvain(Run run, long arcs) {
    this.run = run;
    this.arcs = arcs;
  }

  /**
   * The communities, where {@code rng} orders the visits.
   *
   * @param progress gets, for each level, a view of the communities as they stand
   */
  static Partition communities(
      Run run, Graph graph, Rng rng, Consumer<Supplier<Partition>> progress) {
    List<Run.Reservation> memory = new ArrayList<>();
    Louvain louvain = new Louvain(run, graph.arcCount());
    Partition partition = new Partition(IntStream.range(0, graph.nodeCount()).toArray());
    Level level = bottom(graph);
    while (true) {
      Partition below = partition;
      int[] community = IntStream.range(0, level.size()).toArray();
      progress.accept(() -> below.mergedBy(new Partition(community.clone())));
      if (memory.isEmpty()) {
        memory.add(run.reserve(BYTES_PER_NODE * graph.nodeCount()));
      }
      Partition moved = louvain.moveNodes(level, community, rng);
      if (moved.count() == level.size()) {
        memory.forEach(Run.Reservation::close);
        return partition;
      }
      partition = partition.mergedBy(moved);
      level = louvain.merge(level, moved, bytes -> memory.add(run.reserve(bytes)));
    }
  }

  private static Level bottom(Graph graph) {
    Adjacency[] directions = {graph.in(), graph.out()};
    return new Level(
        IntArrayList.toList(IntStream.range(0, graph.nodeCount()).map(graph.in()::degree)),
        IntArrayList.toList(IntStream.range(0, graph.nodeCount()).map(graph.out()::degree)),
        (node, sink) -> {
          for (Adjacency arcs : directions) {
            for (int arc = arcs.begin(node), end = arcs.end(node); arc < end; arc++) {
              sink.accept(arcs.neighbor(arc), 1);
            }
          }
        });
  }

  /** Starts with each node alone, and moves nodes to their best community while that gains. */
  private Partition moveNodes(Level level, int[] community, Rng rng) {
    int[] arcsIn = level.inDegree().toIntArray();
    int[] arcsOut = level.outDegree().toIntArray();
    Visits visits = new Visits(level.size(), rng);
    Weights weights = new Weights(level.size());
    LinkSink weigh = (neighbor, weight) -> weights.add(community[neighbor], weight);
    while (visits.hasNext()) {
      run.checkpoint();
      int node = visits.next();
      int in = level.inDegree().getInt(node);
      int out = level.outDegree().getInt(node);
      int home = community[node];
      arcsIn[home] -= in;
      arcsOut[home] -= out;
      weights.clear();
      level.links().forEach(node, weigh);
      int best = home;
      long bestGain =
          arcs * weights.of(home) - (long) out * arcsIn[home] - (long) in * arcsOut[home];
      for (int i = 0; i < weights.count; i++) {
        int other = weights.touched[i];
        long gain =
            arcs * weights.of(other) - (long) out * arcsIn[other] - (long) in * arcsOut[other];
        if (gain > bestGain) {
          best = other;
          bestGain = gain;
        }
      }
      community[node] = best;
      arcsIn[best] += in;
      arcsOut[best] += out;
      if (best != home) {
        level
            .links()
            .forEach(
                node,
                (neighbor, weight) ->
                    visits.addIf(community[neighbor] != community[node], neighbor));
      }
    }
    return new Partition(community);
  }

  private Level merge(Level level, Partition partition, LongConsumer reserve) {
    int[][] members = partition.members();
    int[][] neighbors = new int[members.length][];
    int[][] linkWeights = new int[members.length][];
    Weights weights = new Weights(members.length);
    for (int merged = 0; merged < members.length; merged++) {
      int own = merged;
      weights.clear();
      for (int node : members[merged]) {
        run.checkpoint();
        level
            .links()
            .forEach(
                node,
                (neighbor, weight) -> {
                  if (partition.of(neighbor) != own) {
                    weights.add(partition.of(neighbor), weight);
                  }
                });
      }
      reserve.accept(2L * Integer.BYTES * weights.count);
      neighbors[merged] = Arrays.copyOf(weights.touched, weights.count);
      linkWeights[merged] = Arrays.stream(neighbors[merged]).map(weights::of).toArray();
    }
    return new Level(
        sums(members, level.inDegree()),
        sums(members, level.outDegree()),
        (node, sink) -> {
          for (int i = 0; i < neighbors[node].length; i++) {
            sink.accept(neighbors[node][i], linkWeights[node][i]);
          }
        });
  }

  private static IntList sums(int[][] members, IntList degree) {
    return IntArrayList.toList(
        Arrays.stream(members).mapToInt(nodes -> Arrays.stream(nodes).map(degree::getInt).sum()));
  }

  /** The arcs between one node and each community, cleared in time with the communities touched. */
  private static final class Weights {
    private final int[] weights;
    private final int[] touched;
    private int count;

    Weights(int communities) {
      weights = new int[communities];
      touched = new int[communities];
    }

    void add(int community, int weight) {
      if (weights[community] == 0) {
        touched[count++] = community;
      }
      weights[community] += weight;
    }

    int of(int community) {
      return weights[community];
    }

    void clear() {
      while (count > 0) {
        weights[touched[--count]] = 0;
      }
    }
  }

  /** A queue that holds each node at most once, and starts with all of them in random order. */
  private static final class Visits {
    private final int[] ring;
    private final boolean[] waiting;
    private int head;
    private int size;

    Visits(int nodes, Rng rng) {
      ring = IntStream.range(0, nodes).toArray();
      for (int last = nodes - 1; last > 0; last--) {
        IntArrays.swap(ring, last, rng.nextInt(last + 1));
      }
      waiting = new boolean[nodes];
      Arrays.fill(waiting, true);
      size = nodes;
    }

    boolean hasNext() {
      return size > 0;
    }

    int next() {
      int node = ring[head];
      head = (head + 1) % ring.length;
      size--;
      waiting[node] = false;
      return node;
    }

    void addIf(boolean condition, int node) {
      if (condition && !waiting[node]) {
        waiting[node] = true;
        ring[(head + size++) % ring.length] = node;
      }
    }
  }
}
