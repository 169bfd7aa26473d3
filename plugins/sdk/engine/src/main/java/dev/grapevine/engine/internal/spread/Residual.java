package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjIntConsumer;

/**
 * Forward worlds of independent cascade, and the nodes that the seeds so far reach in each. Worlds
 * go in <em>words</em> of 64, one for each bit, which are played together.
 *
 * <p>The first seeds may have giant cascades, which are played in fewer words. Several words then
 * share one, as the arcs out of the nodes that a cascade missed are still untossed.
 */
final class Residual implements AutoCloseable {
  /**
   * The work of the first seeds' cascades, as {@link ForwardCascade} counts it, is at most this.
   */
  private static final double FIRST_WORK = 32 << 20;

  private static final int PROBES = 3;
  private static final long STEP = 0xa0761d6478bd642fL;
  private static final long FLIP = 0xe7037ed1a0b428dbL;

  /** A gain is cut off after this many visits to nodes, and is then known to be large. */
  private static final int MOST_VISITS = 1 << 13;

  private final Run run;
  private final Spread spread;
  private final long key;
  private final int words;

  /** For each node and then each word, the worlds in which the node is reached. */
  private final long[] reached;

  private final Queue<Player> idle = new ConcurrentLinkedQueue<>();
  private final Run.Reservation memory;
  private final LongAdder arcsSeen = new LongAdder();

  /**
   * What a node would add, as a part of the total weight.
   *
   * @param isCutOff whether it is more than that
   */
  record Gain(double mean, boolean isCutOff) {}

  /** Starts with no seed, and a number of words that is a power of two. */
  Residual(Run run, Spread spread, int words) {
    this.run = run;
    this.spread = spread;
    this.words = words;
    key = run.rng("residual", 0).nextLong();
    memory = run.reserve((long) Long.BYTES * words * spread.graph().nodeCount());
    reached = new long[words * spread.graph().nodeCount()];
  }

  int words() {
    return words;
  }

  /** How many arcs all plays so far have looked at. */
  long arcsSeen() {
    return arcsSeen.sum();
  }

  /** Adds the first seeds, and says whether their cascades were small enough for that. */
  boolean start(int[] seeds) {
    ForwardCascade probe = new ForwardCascade(run, spread);
    double work = 1;
    for (int world = 0; world < PROBES; world++) {
      if (!probe.play(Rng.hash(~key, world), seeds, FIRST_WORK / Long.SIZE)) {
        return false;
      }
      work += probe.work();
    }
    double affordable = FIRST_WORK * PROBES / Long.SIZE / work;
    int played = Integer.highestOneBit((int) Math.max(1, Math.min(words, affordable)));
    run.parallel(
        seeds.length == 0 ? 0 : played,
        () -> {
          ForwardCascade cascade = new ForwardCascade(run, spread);
          return word -> playFirst(cascade, seeds, word, played);
        });
    return true;
  }

  /** Makes a node a seed in all worlds. */
  void add(int node) {
    inParallel(words, (player, word) -> player.add(node, word));
  }

  /** The gains of some nodes, each in the first so many words. */
  Gain[] gains(int[] nodes, int[] wordCounts) {
    Gain[] gains = new Gain[nodes.length];
    inParallel(nodes.length, (player, i) -> gains[i] = player.gain(nodes[i], wordCounts[i]));
    return gains;
  }

  /** In what part of the worlds the seeds miss a node. */
  float missed(int node) {
    int count = 0;
    for (int word = 0; word < words; word++) {
      count += Long.bitCount(reached[node * words + word]);
    }
    return 1 - (float) count / (words * Long.SIZE);
  }

  @Override
  public void close() {
    memory.close();
  }

  /** Cascades as large as these are quicker to play one world at a time. */
  private void playFirst(ForwardCascade cascade, int[] seeds, int word, int played) {
    long[] worlds = new long[spread.graph().nodeCount()];
    for (int bit = 0; bit < Long.SIZE; bit++) {
      cascade.play(Rng.hash(~key, word * Long.SIZE + bit), seeds, Double.POSITIVE_INFINITY);
      for (int i = 0; i < cascade.size(); i++) {
        worlds[cascade.node(i)] |= 1L << bit;
      }
    }
    for (int node = 0; node < worlds.length; node++) {
      for (int shared = word; worlds[node] != 0 && shared < words; shared += played) {
        reached[node * words + shared] = worlds[node];
      }
    }
  }

  private void inParallel(int tasks, ObjIntConsumer<Player> task) {
    Queue<Player> busy = new ConcurrentLinkedQueue<>();
    run.parallel(
        tasks,
        () -> {
          Player player = Objects.requireNonNullElseGet(idle.poll(), Player::new);
          busy.add(player);
          return index -> task.accept(player, index);
        });
    idle.addAll(busy);
  }

  /**
   * Those of some worlds in which an arc is live. Each world compares its random digits with the
   * probability's until they differ, so a coin is the same whichever worlds are asked for.
   */
  static long liveIn(long worlds, float probability, long arcKey) {
    if (probability >= 1) {
      return worlds;
    }
    long digits = (long) (probability * 0x1p63f) << 1;
    long live = 0;
    long open = worlds;
    for (; open != 0 && digits != 0; digits <<= 1) {
      // One wide multiplication mixes well enough for choosing (as in Wang Yi's wyrand).
      arcKey += STEP;
      long random = Math.multiplyHigh(arcKey, arcKey ^ FLIP) ^ (arcKey * (arcKey ^ FLIP));
      long one = digits >> 63;
      live |= open & one & ~random;
      open &= ~(random ^ one);
    }
    return live;
  }

  /** Plays one word at a time on one thread. */
  private final class Player {
    private final Adjacency out = spread.graph().out();

    /** For each node, the worlds in which this play has reached it. */
    private final long[] fresh = new long[out.nodeCount()];

    /** Those of them in which it has yet to pass the message on. */
    private final long[] pending = new long[out.nodeCount()];

    private final IntArrayList visits = new IntArrayList();
    private long[] open = LongArrays.EMPTY_ARRAY;

    Gain gain(int node, int wordCount) {
      double sum = 0;
      boolean isCutOff = false;
      for (int word = 0; word < wordCount; word++) {
        sum += play(node, word, MOST_VISITS) / spread.total();
        isCutOff |= visits.size() > MOST_VISITS;
      }
      return new Gain(sum / (wordCount * Long.SIZE), isCutOff);
    }

    void add(int seed, int word) {
      play(seed, word, Integer.MAX_VALUE);
      visits.forEach((int node) -> reached[node * words + word] |= fresh[node]);
    }

    /**
     * The weight that a seed adds, summed over the word's worlds. An arc counts its head by its
     * probability and not by its coin, which has the same mean and less noise.
     */
    private double play(int seed, int word, int mostVisits) {
      for (int i = 0; i < visits.size(); i++) {
        fresh[visits.getInt(i)] = 0;
        pending[visits.getInt(i)] = 0;
      }
      visits.clear();
      reach(seed, ~reached[seed * words + word]);
      double gain = spread.weight(seed) * Long.bitCount(fresh[seed]);
      long wordKey = Rng.hash(key, word);
      long arcs = 0;
      for (int next = 0; next < Math.min(visits.size(), mostVisits); next++) {
        run.checkpoint();
        gain += passOn(visits.getInt(next), word, wordKey);
        arcs += out.degree(visits.getInt(next));
      }
      arcsSeen.add(arcs);
      return gain;
    }

    private double passOn(int node, int word, long wordKey) {
      long worlds = pending[node];
      pending[node] = 0;
      int begin = out.begin(node);
      int degree = out.degree(node);
      open = LongArrays.grow(open, degree, 0);
      // A loop that does nothing else keeps the most of these reads in flight.
      for (int i = 0; i < degree; i++) {
        int head = out.neighbor(begin + i);
        open[i] = worlds & ~(fresh[head] | reached[head * words + word]);
      }
      double gain = 0;
      for (int i = 0; i < degree; i++) {
        if (open[i] != 0) {
          int head = out.neighbor(begin + i);
          float probability = out.probability(node, begin + i);
          gain += spread.weight(head) * probability * Long.bitCount(open[i]);
          reach(head, liveIn(open[i], probability, wordKey + STEP * (begin + i) * Long.SIZE));
        }
      }
      return gain;
    }

    private void reach(int node, long worlds) {
      if (worlds != 0) {
        if (pending[node] == 0) {
          visits.add(node);
        }
        fresh[node] |= worlds;
        pending[node] |= worlds;
      }
    }
  }
}
