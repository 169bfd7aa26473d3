package dev.grapevine.rcm.boost;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.rcm.model.CertainReach;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The graph as a campaign's samplers see it. The seeds, and all that they reach with certainty,
 * merge into one tail, whose arc into a node is tossed first: if it is live, the others need no
 * coin. Arcs from nodes that the truth can never reach are left out.
 *
 * <p>A node has a row of three ints for each arc: its tail, and the largest 31-bit coins on which
 * it is live and on which it is not blocked. The first row is the seeds' arc, and in place of a
 * tail it has the largest coin of the other rows.
 */
final class BoostArcs {
  static final int ROW = 3;

  final int[] firstRow;
  final int[] rows;

  /** The infected nodes that are corrected in some worlds and not in others. */
  final Roots roots;

  /** How many infected nodes are corrected in every world. */
  final int certain;

  /** False if it is proved that no boost gains anything. */
  final boolean canGain;

  private final Campaign campaign;
  private final Adjacency in;
  private final Adjacency out;
  private final Runnable checkpoint;
  private final CertainReach sure;

  BoostArcs(Graph graph, Campaign campaign, Runnable checkpoint) {
    this.campaign = campaign;
    this.checkpoint = checkpoint;
    in = graph.in();
    out = graph.out();
    sure = new CertainReach(graph, checkpoint);
    int corrected = 0;
    for (int seed : campaign.seeds.toArray()) {
      corrected += sure.add(seed, campaign.infected);
    }
    certain = corrected;
    int nodeCount = graph.nodeCount();
    boolean[] possible = spread(IntStream.range(0, nodeCount).filter(sure::contains).toArray());
    firstRow = new int[nodeCount + 1];
    rows = new int[ROW * (nodeCount + graph.arcCount())];
    IntArrayList boostable = new IntArrayList();
    for (int node = 0; node < nodeCount; node++) {
      checkpoint.run();
      firstRow[node + 1] = firstRow[node];
      if (possible[node] && !sure.contains(node) && addRows(node, possible)) {
        boostable.add(node);
      }
    }
    int[] open =
        Arrays.stream(campaign.infected.toArray())
            .filter(node -> possible[node] && !sure.contains(node))
            .toArray();
    roots = Roots.among(open);
    boolean[] helped = spread(boostable.toIntArray());
    canGain = Arrays.stream(open).anyMatch(node -> helped[node]);
  }

  /** The memory of the tables; no budget has room for one that no array could hold. */
  static long bytes(Graph graph) {
    long ints = ROW * ((long) graph.nodeCount() + graph.arcCount());
    return ints < Integer.MAX_VALUE - 8
        ? Integer.BYTES * (ints + 3L * graph.nodeCount())
        : Long.MAX_VALUE;
  }

  /** Writes a node's rows, and says whether boosting it changes any of them. */
  private boolean addRows(int node, boolean[] possible) {
    int first = firstRow[node];
    int end = first + ROW;
    double seedsFail = 1;
    double seedsFailBoosted = 1;
    boolean boostable = false;
    rows[first] = -1;
    for (int arc = in.begin(node); arc < in.end(node); arc++) {
      int tail = in.neighbor(arc);
      double plain = in.probability(node, arc);
      double boosted = boosted(node, arc);
      boostable |= possible[tail] && boosted > plain;
      if (sure.contains(tail)) {
        seedsFail *= 1 - plain;
        seedsFailBoosted *= 1 - boosted;
      } else if (possible[tail] && boosted > 0) {
        rows[end++] = tail;
        rows[end++] = largestCoin(plain);
        rows[end++] = largestCoin(boosted);
        rows[first] = Math.max(rows[first], rows[end - 1]);
      }
    }
    rows[first + 1] = largestCoin(1 - seedsFail);
    rows[first + 2] = largestCoin(1 - seedsFailBoosted);
    firstRow[node + 1] = end;
    return boostable;
  }

  private double boosted(int node, int arc) {
    return campaign.barred.contains(node)
        ? in.probability(node, arc)
        : campaign.boost.probability(in, node, arc);
  }

  /**
   * Where the truth can get from some nodes, with no more arcs that only a boost opens than the
   * budget allows. It does not go on through nodes that have the truth anyway.
   */
  private boolean[] spread(int[] starts) {
    boolean[] seen = new boolean[in.nodeCount()];
    IntArrayList level = IntArrayList.wrap(starts);
    for (long boosts = 0; boosts <= campaign.depth && !level.isEmpty(); boosts++) {
      IntArrayList nextLevel = new IntArrayList();
      while (!level.isEmpty()) {
        checkpoint.run();
        int node = level.popInt();
        if (seen[node]) {
          continue;
        }
        seen[node] = true;
        for (int arc = out.begin(node); arc < out.end(node); arc++) {
          int head = out.neighbor(arc);
          if (seen[head] || sure.contains(head)) {
            continue;
          }
          if (out.probability(node, arc) > 0) {
            level.add(head);
          } else if (boosted(head, in.find(head, node)) > 0) {
            nextLevel.add(head);
          }
        }
      }
      level = nextLevel;
    }
    return seen;
  }

  private static int largestCoin(double probability) {
    return (int) (Math.round(probability * 0x1p31) - 1);
  }
}
