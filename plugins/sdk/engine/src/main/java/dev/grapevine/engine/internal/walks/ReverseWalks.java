package dev.grapevine.engine.internal.walks;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.diffusion.KeyedWorlds;
import dev.grapevine.engine.diffusion.Triggering;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Collects the nodes that reach a random root over live arcs, for many roots at once.
 *
 * <p>One walk is a chain of cache misses, each waiting for the last. So hundreds of walks advance
 * level by level, in tight loops whose memory reads do not depend on one another. A node's live
 * arcs follow from a hash of the walk's key and the node, so a walk comes out the same in a batch
 * of any width. Nothing is allocated for a sample.
 */
public final class ReverseWalks implements Sampler.Drawer {
  /** The width of a batch aims at this many visits, which fit the processor's cache. */
  private static final int BATCH_VISITS = 1 << 12;

  /** A batch that grows past this starts again with fewer walks. */
  private static final int MOST_BATCH_VISITS = 1 << 17;

  /** The first slice of a batch is exactly its roots. */
  private static final int SLICE = Visits.WIDEST;

  /** Three arcs are cut from one fraction, which is even enough below this degree. */
  public static final int SMALL_DEGREE = 1 << 9;

  private final Adjacency in;
  private final Triggering triggering;
  private final @Nullable BallTable table;
  private final Starts starts;
  private final @Nullable Triggering firstStep;
  private final NodeSet stops;
  private final boolean wholeSets;
  private final int longest;
  private final int firstStop;
  private final WalkPlan.Delivery delivery;
  private final int[] root = new int[1];
  private final Visits visits = new Visits();
  private final long[] keys = new long[Visits.WIDEST];
  private final int[] lengths = new int[Visits.WIDEST];
  private final long[] ranges = new long[SLICE];
  private final Rng coins = coins();
  private final IntArrayList liveArcs = new IntArrayList();

  /** Live arcs, and then their tails, each packed with its walk. */
  private long[] steps = new long[BallTable.COMMON * SLICE];

  private int stepCount;
  private int width = 16;
  private long deliveredKey;

  public ReverseWalks(Graph graph, WalkPlan plan, WalkPlan.Delivery delivery) {
    in = graph.in();
    triggering = plan.diffusion().on(graph);
    table = BallTable.of(plan.diffusion(), graph).orElse(null);
    starts = plan.starts();
    firstStep = starts.firstStep();
    stops = plan.stops();
    wholeSets = plan.wholeSets();
    longest = plan.longest();
    firstStop = longest == WalkPlan.ENDLESS ? WalkPlan.NO_STOP : stops.toArray()[0];
    this.delivery = delivery;
  }

  /** The stream from which every walk takes its coins, at the places that its key names. */
  public static Rng coins() {
    return Rng.of(0, "walk", 0);
  }

  /** The key of the root that is being delivered, from which {@link KeyedWorlds} replays it. */
  public long deliveredKey() {
    return deliveredKey;
  }

  @Override
  public void draw(Rng rng, int count, Sampler.Sink sink) {
    long blockKey = rng.nextLong();
    for (int done = 0; done < count; ) {
      int walks = Math.min(width, count - done);
      start(blockKey, done, walks);
      if (finish(sink)) {
        deliver(sink);
        done += walks;
      }
      long fitting = (long) walks * BATCH_VISITS / visits.size();
      width = (int) Math.max(1, Math.min(fitting, Math.min(4 * width, Visits.WIDEST)));
    }
  }

  private void start(long blockKey, int first, int walks) {
    visits.restart(walks);
    Arrays.fill(lengths, 0, walks, 0);
    for (int walk = 0; walk < walks; walk++) {
      keys[walk] = Rng.hash(blockKey, first + walk);
      coins.restartAt(keys[walk]);
      steps[walk] = Visits.pack(starts.root().draw(coins, first + walk), walk);
    }
    visit(walks);
  }

  /** Runs the batch to its end, unless it outgrows its memory. */
  private boolean finish(Sampler.Sink sink) {
    for (int next = 0; next < visits.size(); ) {
      if (visits.size() > MOST_BATCH_VISITS && visits.width() > 1) {
        return false;
      }
      sink.checkpoint();
      int end = Math.min(visits.size(), next + SLICE);
      int count;
      if (next == 0 && firstStep != null) {
        count = drawArcs(firstStep, next, end);
      } else {
        count = table == null ? drawArcs(triggering, next, end) : drawBalls(table, next, end);
      }
      for (int i = 0; i < count; i++) {
        steps[i] = Visits.pack(in.neighbor((int) (steps[i] >>> 32)), (int) steps[i]);
      }
      visit(count);
      next = end;
    }
    return true;
  }

  private void deliver(Sampler.Sink sink) {
    if (wholeSets) {
      int[] nodes = visits.sortByWalk();
      for (int walk = 0, from = 0; walk < visits.width(); from = visits.end(walk++)) {
        delivery.deliver(nodes, from, visits.end(walk), visits.stoppedAt(walk), sink);
      }
    } else {
      for (int walk = 0; walk < visits.width(); walk++) {
        root[0] = visits.node(walk);
        deliveredKey = keys[walk];
        delivery.deliver(root, 0, 1, visits.stoppedAt(walk), sink);
      }
    }
  }

  private void visit(int count) {
    int before = visits.size();
    visits.addNew(steps, count);
    if (!stops.isEmpty()) {
      for (int visit = before; visit < visits.size(); visit++) {
        if (stops.contains(visits.node(visit))) {
          visits.stop(visits.walk(visit), visits.node(visit));
        } else if (longest != WalkPlan.ENDLESS && ++lengths[visits.walk(visit)] > longest) {
          visits.stop(visits.walk(visit), firstStop);
        }
      }
    }
  }

  /** Draws the live arcs of some visits from the table, and returns how many there are. */
  private int drawBalls(BallTable counts, int from, int to) {
    // A loop that does nothing else keeps the most of these reads in flight.
    for (int visit = from; visit < to; visit++) {
      ranges[visit - from] =
          Visits.pack(in.begin(visits.node(visit)), in.degree(visits.node(visit)));
    }
    stepCount = 0;
    for (int visit = drawCommon(counts, from, from, to); visit < to; ) {
      drawRare(counts, visit);
      visit = drawCommon(counts, from, visit + 1, to);
    }
    return stepCount;
  }

  /**
   * Goes on until a visit has many balls or arcs, and returns that visit. A loop that calls nothing
   * keeps its arrays in registers.
   */
  private int drawCommon(BallTable counts, int first, int from, int to) {
    long[] live = steps;
    int size = stepCount;
    int visit = from;
    for (; visit < to; visit++) {
      int walk = visits.walk(visit);
      long range = ranges[visit - first];
      int degree = (int) range;
      long bits = Rng.hash(keys[walk], visits.node(visit));
      // Only a running walk has a negative stop, and the mask keeps only its count.
      int count = counts.count(degree, bits >>> 1) & (visits.stoppedAt(walk) >> 31);
      if (((BallTable.COMMON - 1 - count) | (SMALL_DEGREE - 1 - degree)) < 0) {
        break;
      }
      // Writing three and keeping some is faster than a branch that no one can predict.
      long firstArc = range - degree + walk;
      long where = BallTable.places(bits) * degree;
      live[size] = firstArc + ((long) BallTable.arc(where) << 32);
      where = BallTable.rest(where) * degree;
      live[size + 1] = firstArc + ((long) BallTable.arc(where) << 32);
      live[size + 2] = firstArc + ((long) BallTable.arc(BallTable.rest(where) * degree) << 32);
      size += count;
    }
    stepCount = size;
    return visit;
  }

  private void drawRare(BallTable counts, int visit) {
    int walk = visits.walk(visit);
    if (visits.stoppedAt(walk) != WalkPlan.NO_STOP) {
      return;
    }
    int node = visits.node(visit);
    int degree = in.degree(node);
    long bits = Rng.hash(keys[walk], node);
    int count = counts.count(degree, bits >>> 1);
    count = count < BallTable.COMMON ? count : counts.rareCount(degree, bits >>> 1);
    coins.restartAt(bits);
    stepCount =
        count < 0
            ? addLiveArcs(triggering, visit, stepCount)
            : addBalls(in.begin(node), degree, count, walk, stepCount);
  }

  private int addBalls(int begin, int degree, int count, int walk, int size) {
    makeRoom(size + count);
    for (int ball = 0; ball < count; ball++) {
      steps[size++] = Visits.pack(begin + coins.nextInt(degree), walk);
    }
    return size;
  }

  private int drawArcs(Triggering arcs, int from, int to) {
    int size = 0;
    for (int visit = from; visit < to; visit++) {
      int walk = visits.walk(visit);
      if (visits.stoppedAt(walk) == WalkPlan.NO_STOP) {
        coins.restartAt(Rng.hash(keys[walk], visits.node(visit)));
        size = addLiveArcs(arcs, visit, size);
      }
    }
    return size;
  }

  private int addLiveArcs(Triggering arcs, int visit, int size) {
    liveArcs.clear();
    arcs.drawLive(visits.node(visit), coins, liveArcs);
    makeRoom(size + liveArcs.size());
    for (int i = 0; i < liveArcs.size(); i++) {
      steps[size++] = Visits.pack(liveArcs.getInt(i), visits.walk(visit));
    }
    return size;
  }

  /** Keeps room for a whole slice of common counts, so that they need no check. */
  private void makeRoom(int size) {
    steps = LongArrays.grow(steps, size + BallTable.COMMON * SLICE);
  }
}
