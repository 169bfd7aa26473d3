package dev.grapevine.rcm.boost;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.rcm.model.Boost;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses nodes to boost for fixed seeds, and certifies any choice.
 *
 * <p>The best set is fixed before any sample is drawn, and wins no more of them than {@link
 * CutDual} allows, so one binomial bound on that count bounds the best gain. A choice is scored on
 * fresh worlds that are not cut short.
 */
public final class BoostSearch implements AutoCloseable {
  private static final int EXPLORED_NODES = 64;

  private final Run run;
  private final Graph graph;
  private final int k;
  private final Campaign campaign;
  private final Run.Reservation memory;
  private final BoostArcs arcs;
  private final Pool pool;

  /** For at most k boosts, none of them barred. */
  public BoostSearch(
      Run run, Graph graph, NodeSet infected, NodeSet seeds, Boost boost, NodeSet barred, int k) {
    this.run = run;
    this.graph = graph;
    this.k = k;
    campaign = new Campaign(seeds, infected, barred, boost, k);
    memory = run.reserve(BoostArcs.bytes(graph));
    arcs = campaign.arcs(graph, run::checkpoint);
    pool = openPool("boost/choose");
  }

  /** False if it is proved that no boost gains anything. No pool may be drawn then. */
  public boolean canGain() {
    return arcs.canGain;
  }

  /** Greedy's boosts on a pool of this size, with their gains in nodes. */
  public List<Pick> greedy(long size) {
    return inNodes(greedyInSamples(size));
  }

  /** Estimates the gain of some boosts on samples that no bound relies on. */
  public double estimate(List<Pick> boosts, long size) {
    long[] counts = run.tally(sampler(boosts), "boost/estimate", size, GainSampler.COUNTERS);
    return scale() * counts[GainSampler.GAINED] / size;
  }

  /** The gain of some boosts, on a stratum of a check and with part of its risk. */
  public Interval gain(List<Pick> boosts, Check check, double risk) {
    long[] counts = check.tally(sampler(boosts), GainSampler.COUNTERS, "boost", check.size());
    return Binomial.interval(counts[GainSampler.GAINED], check.size(), risk).times(scale());
  }

  @Override
  public void close() {
    pool.close();
    memory.close();
  }

  /**
   * Certifies whichever selection wins most stored graphs.
   *
   * @param withGreedy whether greedy on the true gain competes; the bound starts from it anyway
   */
  Candidate bestOf(Round round, List<int[]> selections, boolean withGreedy) {
    List<Pick> greedy = greedyInSamples(round.size());
    List<Pick> best =
        Stream.concat(
                withGreedy ? Stream.of(greedy) : Stream.empty(),
                selections.stream().map(this::gainsInSamples))
            .max(Comparator.comparingDouble(BoostSearch::total))
            .orElseThrow();
    List<Pick> start = total(best) > total(greedy) ? best : greedy;
    long bound =
        CutDual.bound(run, pool.blocks(), graph.nodeCount(), k, nodes(start), (long) total(start));
    List<Pick> picks = inNodes(best);
    return new Candidate(
        picks,
        total(picks),
        Optional.of(round.bound((double) bound, scale())),
        check -> score(picks, check));
  }

  /** The gain of a set that wins every sample. */
  double scale() {
    return arcs.roots.total();
  }

  /** Estimates how many nodes the seeds correct with no boost. */
  double baseline(long size) {
    if (scale() == 0) {
      return arcs.certain;
    }
    long[] counts = run.tally(sampler(List.of()), "boost/baseline", size, GainSampler.COUNTERS);
    return arcs.certain + scale() * counts[GainSampler.ANYWAY] / size;
  }

  /** The choosing pool. */
  Pool pool() {
    return pool;
  }

  /** An empty pool of graphs, independent of those under other names. */
  Pool openPool(String name) {
    return run.pool(new PrrSampler(campaign, EXPLORED_NODES), name);
  }

  private Answer score(List<Pick> boosts, Check check) {
    long[] counts = check.tally(sampler(boosts), GainSampler.COUNTERS, "boost", check.size());
    return Answer.of(boosts, check.interval(counts[GainSampler.GAINED], scale()))
        .withMetric("baseline", arcs.certain + scale() * counts[GainSampler.ANYWAY] / check.size());
  }

  private Sampler sampler(List<Pick> boosts) {
    return new GainSampler(campaign, nodes(boosts));
  }

  private List<Pick> greedyInSamples(long size) {
    return TrueGreedy.choose(run, pool.growTo(size).blocks(), graph.nodeCount(), k);
  }

  /** How many more stored graphs are won as each node is boosted in turn. */
  private List<Pick> gainsInSamples(int[] nodes) {
    int[] rank = new int[graph.nodeCount()];
    Arrays.fill(rank, PrrGraph.FAR);
    for (int i = 0; i < nodes.length; i++) {
      rank[nodes[i]] = i;
    }
    AtomicIntegerArray wins = new AtomicIntegerArray(nodes.length);
    List<SampleBlock> blocks = pool.blocks();
    run.parallel(
        blocks.size(),
        () -> {
          PrrGraph sampled = new PrrGraph();
          return block -> {
            for (int sample = 0; sample < blocks.get(block).size(); sample++) {
              run.checkpoint();
              sampled.moveTo(blocks.get(block), sample);
              int winner = sampled.winningRank(rank);
              if (winner < nodes.length) {
                wins.incrementAndGet(winner);
              }
            }
          };
        });
    return IntStream.range(0, nodes.length)
        .mapToObj(i -> new Pick(nodes[i], Pick.BOOST, wins.get(i)))
        .toList();
  }

  private List<Pick> inNodes(List<Pick> counted) {
    double perSample = scale() / pool.draws();
    return counted.stream()
        .map(pick -> new Pick(pick.node(), Pick.BOOST, pick.gain() * perSample))
        .toList();
  }

  private static double total(List<Pick> picks) {
    return picks.stream().mapToDouble(Pick::gain).sum();
  }

  private static NodeSet nodes(List<Pick> picks) {
    return NodeSet.of(picks.stream().mapToInt(Pick::node).toArray());
  }
}
