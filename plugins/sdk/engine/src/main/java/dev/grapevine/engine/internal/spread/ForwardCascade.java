package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import dev.grapevine.engine.internal.walks.BallTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that seeds reach in a world. One thread reuses it from world to world, and it counts
 * its work in the time that a reverse walk takes for a node.
 *
 * <p>Nodes are taken in slices, by tight loops whose memory reads do not depend on one another.
 */
final class ForwardCascade {
  private static final double NODE_WORK = 0.7;
  private static final double COIN_WORK = 0.11;
  private static final double THRESHOLD_WORK = 1;
  private static final int SLICE = 256;

  private final Run run;
  private final Adjacency in;
  private final Adjacency out;
  private final @Nullable Triggering thresholds;
  private final @Nullable CoinsByHead byHead;
  private final @Nullable Triggering skips;
  private final @Nullable BallTable balls;
  private final Rng coins = Rng.of(0, "forward", 0);
  private final IntArrayList arcs = new IntArrayList();
  private final int[] begins = new int[SLICE];
  private final int[] ends = new int[SLICE];
  private final long[] isReached;
  private int[] reached = new int[SLICE];
  private int size;
  private double work;

  private record Reversed(Graph graph) {}

  ForwardCascade(Run run, Spread spread) {
    Graph graph = spread.graph();
    this.run = run;
    in = graph.in();
    out = graph.out();
    isReached = new long[graph.nodeCount() / Long.SIZE + 1];
    thresholds = spread.diffusion() == Diffusion.LT ? Diffusion.LT.on(graph) : null;
    byHead = thresholds == null ? CoinsByHead.of(graph).orElse(null) : null;
    skips = byHead == null ? spread.diffusion().outOf(graph).orElse(null) : null;
    Reversed reversed =
        graph.derived(Reversed.class, unused -> new Reversed(new Graph(graph.names(), out, in)));
    balls = skips == null ? null : BallTable.of(Diffusion.IC, reversed.graph()).orElse(null);
  }

  /** Plays the world that a random key names, and says whether it ended within so much work. */
  boolean play(long world, int[] seeds, double mostWork) {
    for (int i = 0; i < size; i++) {
      isReached[reached[i] >>> 6] = 0;
    }
    size = 0;
    reached = IntArrays.grow(reached, seeds.length + 1, 0);
    Arrays.stream(seeds).forEach(this::reach);
    coins.restartAt(world);
    work = 0;
    int next = 0;
    while (next < size && work <= mostWork) {
      run.checkpoint();
      int count = Math.min(SLICE, size - next);
      drawLive(world, next, count);
      int[] live = arcs.elements();
      for (int i = 0; i < arcs.size(); i++) {
        live[i] = out.neighbor(live[i]);
      }
      reached = IntArrays.grow(reached, size + arcs.size() + 1, size);
      for (int i = 0; i < arcs.size(); i++) {
        reach(live[i]);
      }
      next += count;
    }
    return next == size;
  }

  int size() {
    return size;
  }

  int node(int index) {
    return reached[index];
  }

  /** The work of the last world. */
  double work() {
    return work;
  }

  /** Lists the live arcs out of some reached nodes. An arc may be listed twice. */
  private void drawLive(long world, int from, int count) {
    long degrees = 0;
    for (int i = 0; i < count; i++) {
      begins[i] = out.begin(reached[from + i]);
      ends[i] = out.end(reached[from + i]);
      degrees += ends[i] - begins[i];
    }
    arcs.clear();
    if (byHead != null) {
      // Reading each node's first arc now lets those cache misses overlap.
      for (int i = 0; i < count; i++) {
        begins[i] = begins[i] < ends[i] ? out.neighbor(begins[i]) : 0;
      }
      arcs.size(Math.toIntExact(degrees));
      int kept = 0;
      for (int i = 0; i < count; i++) {
        kept = byHead.toss(reached[from + i], coins, arcs.elements(), kept);
      }
      arcs.size(kept);
    }
    for (int i = 0; thresholds != null && i < count; i++) {
      addChosen(thresholds, world, reached[from + i]);
    }
    for (int i = 0; skips != null && i < count; i++) {
      if (balls == null || !throwBalls(balls, begins[i], ends[i] - begins[i])) {
        skips.drawLive(reached[from + i], coins, arcs);
      }
    }
    work += NODE_WORK * count;
    work +=
        skips != null
            ? NODE_WORK * arcs.size()
            : degrees * (thresholds == null ? COIN_WORK : THRESHOLD_WORK);
  }

  /** Says whether the table serves this degree. That does not depend on the coin. */
  private boolean throwBalls(BallTable table, int begin, int degree) {
    long bits = coins.nextLong() >>> 1;
    int count = table.count(degree, bits);
    count = count < BallTable.COMMON ? count : table.rareCount(degree, bits);
    for (int ball = 0; ball < count; ball++) {
      arcs.add(begin + coins.nextInt(degree));
    }
    return count >= 0;
  }

  /** Under linear threshold each head draws its one live arc, the same whenever it is asked. */
  private void addChosen(Triggering choice, long world, int node) {
    for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
      int before = arcs.size();
      coins.restartAt(Rng.hash(world, out.neighbor(arc)));
      choice.drawLive(out.neighbor(arc), coins, arcs);
      if (arcs.size() > before && in.neighbor(arcs.popInt()) == node) {
        arcs.add(arc);
      }
    }
  }

  private void reach(int node) {
    reached[size] = node;
    size += (int) (~isReached[node >>> 6] >>> node) & 1;
    isReached[node >>> 6] |= 1L << node;
  }
}
