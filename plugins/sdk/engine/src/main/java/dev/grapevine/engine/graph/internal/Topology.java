package dev.grapevine.engine.graph.internal;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Adjacency.ProbabilityBy;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeNames;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The arcs of a graph without probabilities, laid out as in {@link Adjacency}. No one changes the
 * arrays, so graphs with different probabilities share them. Where every arc has its reverse, the
 * arrays in and out are the same objects.
 */
public record Topology(
    int[] inOffsets, Neighbors inNeighbors, int[] outOffsets, Neighbors outNeighbors) {
  private static final int ARCS_PER_CHECKPOINT = 1 << 16;

  /** The arcs of a graph in which every arc has its reverse. */
  public static Topology symmetric(int[] offsets, Neighbors neighbors) {
    return new Topology(offsets, neighbors, offsets, neighbors);
  }

  public int nodeCount() {
    return inOffsets.length - 1;
  }

  public int arcCount() {
    return inOffsets[nodeCount()];
  }

  public int inDegree(int node) {
    return inOffsets[node + 1] - inOffsets[node];
  }

  public int outDegree(int node) {
    return outOffsets[node + 1] - outOffsets[node];
  }

  /** Whether the arrays in and out are shared. */
  public boolean isSymmetric() {
    return inNeighbors == outNeighbors;
  }

  /** What it takes of the heap. */
  public long bytes() {
    return (isSymmetric() ? 1 : 2) * (4L * inOffsets.length + inNeighbors.heapBytes());
  }

  /** Visits the nodes in order, for a pass over their arcs in that the checkpoint may stop. */
  public void forEachHead(Runnable checkpoint, IntConsumer visitor) {
    long due = 0;
    for (int head = 0; head < nodeCount(); head++) {
      if (inOffsets[head] >= due) {
        checkpoint.run();
        due = (long) inOffsets[head] + ARCS_PER_CHECKPOINT;
      }
      visitor.accept(head);
    }
  }

  /** The graph in which every arc has one probability. */
  public Graph withProbability(NodeNames names, float probability) {
    float[] byNode = new float[nodeCount()];
    Arrays.fill(byNode, probability);
    return graph(names, ProbabilityBy.NODE, byNode, ProbabilityBy.NODE, byNode);
  }

  /** The graph in which all arcs into a node have that node's probability. */
  public Graph withHeadProbabilities(NodeNames names, float[] byHead) {
    return graph(names, ProbabilityBy.NODE, byHead, ProbabilityBy.NEIGHBOR, byHead);
  }

  /**
   * The graph with these probabilities on the arcs into each node. Where they depend on the head
   * alone, it keeps one a node, which is smaller and samples faster.
   */
  public Graph withArcProbabilities(NodeNames names, float[] byArc, Runnable checkpoint) {
    float[] byHead = new float[nodeCount()];
    for (int head = 0; head < byHead.length; head++) {
      for (int arc = inOffsets[head]; arc < inOffsets[head + 1]; arc++) {
        if (byArc[arc] != byArc[inOffsets[head]]) {
          return graph(
              names, ProbabilityBy.ARC, byArc, ProbabilityBy.ARC, inOutOrder(byArc, checkpoint));
        }
        byHead[head] = byArc[arc];
      }
    }
    return withHeadProbabilities(names, byHead);
  }

  private float[] inOutOrder(float[] byArc, Runnable checkpoint) {
    int[] next = outOffsets.clone();
    float[] out = new float[byArc.length];
    forEachHead(
        checkpoint,
        head -> {
          for (int arc = inOffsets[head]; arc < inOffsets[head + 1]; arc++) {
            out[next[inNeighbors.applyAsInt(arc)]++] = byArc[arc];
          }
        });
    return out;
  }

  private Graph graph(
      NodeNames names, ProbabilityBy inBy, float[] in, ProbabilityBy outBy, float[] out) {
    return new Graph(
        names,
        inNeighbors.adjacency(inOffsets, inBy, in),
        outNeighbors.adjacency(outOffsets, outBy, out));
  }
}
