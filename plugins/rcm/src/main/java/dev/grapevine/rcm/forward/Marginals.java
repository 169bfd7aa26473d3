package dev.grapevine.rcm.forward;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.select.NodeHeap;
import dev.grapevine.rcm.model.Campaign;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates what each node's boost adds to the others of a selection, from whole cascades.
 *
 * <p>That is the chance that only its boost brings it the truth, times what it then corrects. Given
 * the nodes that a cascade reached without it, the chance needs no coin: it follows from the arcs
 * that missed. So every cascade tells it for all of its neighbors, with little noise. What a node
 * then corrects takes a further cascade, and most of those go to the nodes that contend for a
 * place. Old observations fade as the selection changes.
 */
public final class Marginals {
  /**
   * A chosen boost is left out of this part of the worlds, or one that never fails would go unseen.
   */
  private static final double DROPOUT = 0.02;

  /** A contender is played on from in about this part of the worlds. */
  private static final double CONTENDER_RATE = 0.25;

  /**
   * Any other node is played on from this often, for each time that its boost would take effect.
   */
  private static final double OTHER_RATE = 0.125;

  /** A guess from a node's arcs counts as this many observations of what it corrects. */
  private static final int PRIOR_OBSERVATIONS = 16;

  /** The guess counts the paths of up to this many arcs. */
  private static final int GUESSED_STEPS = 4;

  /** Threads sum in units of this, so that their order does not matter. */
  private static final double UNIT = 0x1p-32;

  /** What is known of one node. */
  private static final class Estimate {
    int node;
    float guess;
    double chance;
    double observations;
    double weight;
    double corrected;
  }

  private final Run run;
  private final Graph graph;
  private final Campaign campaign;
  private final @Nullable Estimate[] byNode;
  private final List<Estimate> estimates = new ArrayList<>();
  private final Observer[] observers;
  private float[] guesses = {};

  /**
   * What nodes were seen to correct and what was guessed for them, summed with the same weights.
   */
  private double allCorrected = 1;

  private double allGuessed = 1;
  private double worlds;
  private long played;

  public Marginals(Run run, Graph graph, Campaign campaign) {
    this.run = run;
    this.graph = graph;
    this.campaign = campaign;
    byNode = new Estimate[graph.nodeCount()];
    observers = new Observer[run.threads()];
  }

  /** At most so many of the nodes whose boost was seen to have a chance, the likeliest first. */
  int[] leaders(int count, double optimism) {
    int[] nodes = new int[estimates.size()];
    double[] gains = new double[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = estimates.get(i).node;
      gains[i] = of(estimates.get(i), optimism);
    }
    NodeHeap heap = new NodeHeap(nodes, gains);
    int[] leaders = new int[Math.min(count, nodes.length)];
    for (int i = 0; i < leaders.length; i++, heap.removeTop()) {
      leaders[i] = heap.topNode();
    }
    return leaders;
  }

  /** The estimate for a node, raised by so many standard errors. */
  public double of(int node, double optimism) {
    Estimate own = byNode[node];
    return own == null ? 0 : of(own, optimism);
  }

  private double of(Estimate own, double optimism) {
    double seen = own.weight == 0 ? 0 : own.observations * own.corrected / own.weight;
    double count = own.observations + PRIOR_OBSERVATIONS;
    return own.chance
        / worlds
        * (seen + PRIOR_OBSERVATIONS * own.guess * allCorrected / allGuessed)
        / count
        * (1 + 2 * optimism / Math.sqrt(count));
  }

  /** Forgets a part of the chances, and a part of what nodes were seen to correct. */
  void fade(double chances, double corrections) {
    worlds *= 1 - chances;
    for (Estimate own : estimates) {
      own.chance *= 1 - chances;
      own.observations *= 1 - corrections;
      own.weight *= 1 - corrections;
      own.corrected *= 1 - corrections;
    }
  }

  /** Plays more worlds under a plan. */
  public void observe(Plan plan, int[] contenders, int runs) {
    Int2DoubleOpenHashMap rates = new Int2DoubleOpenHashMap();
    rates.defaultReturnValue(OTHER_RATE);
    for (int node : contenders) {
      Estimate own = byNode[node];
      rates.put(
          node,
          own == null || own.chance == 0
              ? 1
              : Math.max(OTHER_RATE, CONTENDER_RATE * worlds / own.chance));
    }
    guesses = guesses.length == 0 ? guess() : guesses;
    long first = played;
    NodeSet chosen = NodeSet.of(plan.boosts());
    run.parallel(
        observers.length,
        () ->
            task -> {
              observers[task] = observers[task] == null ? new Observer() : observers[task];
              for (int i = task; i < runs; i += observers.length) {
                observers[task].play(run.rng("marginals", first + i), plan, chosen, rates);
              }
            });
    played += runs;
    worlds += runs;
    Observer all = observers[0];
    Arrays.stream(observers).skip(1).forEach(other -> other.drain(all));
    all.drain(
        (node, chance, observations, weight, corrected) -> {
          Estimate own = byNode[node] == null ? open(node) : byNode[node];
          own.chance += UNIT * chance;
          own.observations += observations;
          own.weight += UNIT * weight;
          own.corrected += corrected * 0x1p-16;
          allCorrected += corrected * 0x1p-16;
          // The order of the nodes depends on the threads, so the terms must add up exactly.
          allGuessed += Math.rint(UNIT * weight * own.guess * 0x1p16) * 0x1p-16;
        });
  }

  private Estimate open(int node) {
    Estimate own = new Estimate();
    own.node = node;
    own.guess = guesses[node];
    byNode[node] = own;
    estimates.add(own);
    return own;
  }

  /** For each node, the expected number of short live paths to infected nodes. */
  private float[] guess() {
    Adjacency out = graph.out();
    float[] paths = new float[graph.nodeCount()];
    for (int step = 0; step <= GUESSED_STEPS; step++) {
      float[] shorter = paths;
      paths = new float[paths.length];
      for (int node = 0; node < paths.length; node++) {
        run.checkpoint();
        paths[node] = campaign.infected().contains(node) ? 1 : 0;
        for (int arc = out.begin(node); step > 0 && arc < out.end(node); arc++) {
          paths[node] += out.probability(node, arc) * shorter[out.neighbor(arc)];
        }
      }
    }
    return paths;
  }

  @FunctionalInterface
  private interface Sums {
    void add(int node, long chance, long observations, long weight, long corrected);
  }

  /** Plays worlds on one thread. */
  private final class Observer implements Sums, BoostedCascade.Misses {
    private static final int ROW = 4;

    private final BoostedCascade cascade = new BoostedCascade(run, graph, campaign);

    /**
     * For each node, the chance that some arc which missed it would have hit, plain and boosted.
     */
    private final float[] hit = new float[2 * graph.nodeCount()];

    private final IntArrayList missed = new IntArrayList();
    private final int[] rowAbove = new int[graph.nodeCount()];
    private final IntArrayList seen = new IntArrayList();
    private long[] sums = LongArrays.EMPTY_ARRAY;

    void play(Rng rng, Plan plan, NodeSet chosen, Int2DoubleOpenHashMap rates) {
      cascade.start(rng.nextLong());
      for (int node : plan.boosts()) {
        if (rng.nextDouble() >= DROPOUT) {
          cascade.boost(node);
        }
      }
      for (int seed : plan.seeds()) {
        cascade.seed(seed, this);
      }
      int mark = cascade.mark();
      for (int i = 0; i < missed.size(); i++) {
        int node = missed.getInt(i);
        double plain = hit[2 * node];
        double added = hit[2 * node + 1] - plain;
        hit[2 * node] = 0;
        hit[2 * node + 1] = 0;
        if (added > 0 && !cascade.isReached(node)) {
          // Only the worlds that miss the node show this, so each stands for those that do not too.
          double chance = added / (1 - plain - (chosen.contains(node) ? (1 - DROPOUT) * added : 0));
          double rate = Math.min(1, chance * rates.get(node));
          double weight = rng.nextDouble() < rate ? chance / rate : 0;
          int corrected = weight == 0 ? 0 : cascade.seed(node, null);
          cascade.undoTo(mark);
          add(
              node,
              (long) Math.ceil(chance / UNIT),
              weight == 0 ? 0 : 1,
              (long) (weight / UNIT),
              (long) (weight * corrected * 0x1p16));
        }
      }
      missed.clear();
    }

    @Override
    public void accept(int head, float plain, float boosted) {
      if (hit[2 * head + 1] == 0) {
        missed.add(head);
      }
      hit[2 * head] += (1 - hit[2 * head]) * plain;
      hit[2 * head + 1] += (1 - hit[2 * head + 1]) * boosted;
    }

    @Override
    public void add(int node, long chance, long observations, long weight, long corrected) {
      if (rowAbove[node] == 0) {
        seen.add(node);
        rowAbove[node] = ROW * seen.size();
        sums = LongArrays.grow(sums, rowAbove[node]);
      }
      int row = rowAbove[node] - ROW;
      sums[row] += chance;
      sums[row + 1] += observations;
      sums[row + 2] += weight;
      sums[row + 3] += corrected;
    }

    void drain(Sums sink) {
      for (int i = 0; i < seen.size(); i++) {
        sink.add(
            seen.getInt(i), sums[ROW * i], sums[ROW * i + 1], sums[ROW * i + 2], sums[ROW * i + 3]);
        rowAbove[seen.getInt(i)] = 0;
      }
      Arrays.fill(sums, 0, ROW * seen.size(), 0);
      seen.clear();
    }
  }
}
