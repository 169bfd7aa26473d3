package dev.grapevine.engine.diffusion;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Collects the nodes that reach a random root over live arcs, for many roots at once.
 *
 * <p>One walk is a chain of cache misses, each waiting for the last. So up to 63 independent walks
 * advance level by level, one in each bit of a word for each node, and each level is two tight
 * loops whose memory reads do not depend on one another. It allocates nothing for a sample.
 */
final class ReverseWalks {
  /** Takes each walk, with its root first. */
  @FunctionalInterface
  interface Visitor {
    /**
     * If {@code stopped}, the walk met a stop node, which is among the nodes, and is incomplete.
     */
    void accept(int[] nodes, int from, int to, boolean stopped);
  }

  private static final int LANES = 63;
  private static final int LANE_BITS = 6;
  private static final int LANE_MASK = (1 << LANE_BITS) - 1;

  /** The sign bit of a node's word marks a stop node. */
  private static final long STOP = Long.MIN_VALUE;

  /** Walks go in smaller batches where together they would visit more nodes than this. */
  private static final int BATCH_VISITS = 1 << 18;

  private static final int LARGEST_PACKED_DEGREE = (1 << 26) - 1;
  private static final int LEVEL_SLICE = 1 << 12;

  private final Adjacency in;
  private final Triggering triggering;
  private final @Nullable BallTable table;
  private final Roots roots;
  private final long[] seen;
  private final IntArrayList liveArcs = new IntArrayList();
  private final int[] laneEnd = new int[LANES + 1];

  /** Each visit: the node, then the lane in the low bits. */
  private long[] visits = new long[1024];

  /** Each ball: the first arc that it may hit, how many it may hit, and the lane. */
  private long[] balls = new long[BallTable.COMMON * (LEVEL_SLICE + 1)];

  private int[] sorted = new int[1024];
  private int visitCount;
  private long stoppedLanes;

  ReverseWalks(Graph graph, Diffusion diffusion, Roots roots, int[] stops) {
    in = graph.in();
    triggering = diffusion.on(graph);
    table =
        graph.nodeCount() > LARGEST_PACKED_DEGREE
            ? null
            : BallTable.of(diffusion, graph).orElse(null);
    this.roots = roots;
    seen = new long[graph.nodeCount()];
    for (int stop : stops) {
      seen[stop] = STOP;
    }
  }

  void walk(Rng rng, int count, Sampler.Sink sink, Visitor visitor) {
    // The width of a batch depends only on earlier batches, so it biases no walk.
    int lanes = Math.max(1, Math.min(LANES, 16 * BATCH_VISITS / seen.length));
    for (int done = 0; done < count; ) {
      int width = Math.min(lanes, count - done);
      start(width, rng);
      for (int next = 0; next < visitCount; ) {
        int end = Math.min(visitCount, next + LEVEL_SLICE);
        follow(table == null ? drawArcs(next, end, rng) : drawBalls(table, next, end, rng), rng);
        next = end;
        sink.checkpoint();
      }
      deliver(width, visitor);
      done += width;
      lanes =
          (int)
              Math.max(
                  1,
                  Math.min(Math.min(LANES, 4L * lanes), (long) width * BATCH_VISITS / visitCount));
    }
  }

  private void start(int width, Rng rng) {
    long stopped = 0;
    for (int lane = 0; lane < width; lane++) {
      int root = roots.draw(rng);
      long word = seen[root];
      seen[root] = word | 1L << lane;
      stopped |= word >> 63 & 1L << lane;
      visits[lane] = (long) root << LANE_BITS | lane;
    }
    stoppedLanes = stopped;
    visitCount = width;
  }

  /** Draws how many arcs each visit follows, and returns the number of balls. */
  private int drawBalls(BallTable counts, int from, int to, Rng rng) {
    long running = ~stoppedLanes;
    int size = 0;
    for (int i = from; i < to; i++) {
      int node = (int) (visits[i] >>> LANE_BITS);
      int lane = (int) visits[i] & LANE_MASK;
      int begin = in.begin(node);
      int degree = in.end(node) - begin;
      long bits = rng.nextLong() >>> 1;
      int count = counts.count(degree, bits) & -(int) (running >>> lane & 1);
      long ball = ball(begin, degree, lane);
      if (count < BallTable.COMMON) {
        // Writing three and keeping some is faster than a branch that no one can predict.
        balls[size] = ball;
        balls[size + 1] = ball;
        balls[size + 2] = ball;
        size += count;
      } else if ((count = counts.rareCount(degree, bits)) >= 0) {
        makeRoom(size + count);
        Arrays.fill(balls, size, size + count, ball);
        size += count;
      } else {
        size = addLiveArcs(node, lane, size, rng);
      }
    }
    return size;
  }

  private int drawArcs(int from, int to, Rng rng) {
    int size = 0;
    for (int i = from; i < to; i++) {
      int lane = (int) visits[i] & LANE_MASK;
      if ((stoppedLanes >>> lane & 1) == 0) {
        size = addLiveArcs((int) (visits[i] >>> LANE_BITS), lane, size, rng);
      }
    }
    return size;
  }

  private int addLiveArcs(int node, int lane, int size, Rng rng) {
    liveArcs.clear();
    triggering.drawLive(node, rng, liveArcs);
    makeRoom(size + liveArcs.size());
    for (int i = 0; i < liveArcs.size(); i++) {
      balls[size++] = ball(liveArcs.getInt(i), 1, lane);
    }
    return size;
  }

  /** Keeps room for a whole slice of common counts, so that they need no check. */
  private void makeRoom(int size) {
    balls = LongArrays.grow(balls, size + BallTable.COMMON * LEVEL_SLICE);
  }

  private static long ball(int begin, int degree, int lane) {
    return (long) begin << 32 | (long) degree << LANE_BITS | lane;
  }

  /** Lands each ball on an arc, and visits its tail unless that walk has been there. */
  private void follow(int ballCount, Rng rng) {
    visits = LongArrays.grow(visits, visitCount + ballCount + 1);
    int size = visitCount;
    long stopped = stoppedLanes;
    for (int i = 0; i < ballCount; i++) {
      long ball = balls[i];
      int lane = (int) ball & LANE_MASK;
      int node = in.neighbor((int) (ball >>> 32) + rng.nextInt((int) ball >>> LANE_BITS));
      balls[i] = (long) node << LANE_BITS | lane;
    }
    for (int i = 0; i < ballCount; i++) {
      long visit = balls[i];
      int node = (int) (visit >>> LANE_BITS);
      long word = seen[node];
      seen[node] = word | 1L << visit;
      stopped |= word >> 63 & 1L << visit;
      visits[size] = visit;
      size += (int) (~word >>> visit) & 1;
    }
    stoppedLanes = stopped;
    visitCount = size;
  }

  /** Sorts the visits by walk, and clears their marks for the next batch. */
  private void deliver(int width, Visitor visitor) {
    sorted = IntArrays.grow(sorted, visitCount, 0);
    Arrays.fill(laneEnd, 0);
    for (int i = 0; i < visitCount; i++) {
      laneEnd[((int) visits[i] & LANE_MASK) + 1]++;
    }
    for (int lane = 1; lane < width; lane++) {
      laneEnd[lane] += laneEnd[lane - 1];
    }
    for (int i = 0; i < visitCount; i++) {
      int node = (int) (visits[i] >>> LANE_BITS);
      seen[node] &= STOP;
      sorted[laneEnd[(int) visits[i] & LANE_MASK]++] = node;
    }
    for (int lane = 0, from = 0; lane < width; from = laneEnd[lane++]) {
      visitor.accept(sorted, from, laneEnd[lane], (stoppedLanes >>> lane & 1) != 0);
    }
  }
}
