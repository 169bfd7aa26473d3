package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.select.Constraint;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;

/**
 * Corrects a node's gain towards what its number of arcs out predicts, as far as the two agree on
 * this graph (empirical Bayes, with a gamma prior on a Poisson count). Greedy on plain counts picks
 * the lucky among nearly equal nodes, and can then lose to taking the hubs.
 *
 * <p>It moves no gain by more than luck could, so a node that its degree belies is still found.
 * This only chooses, and enters no bound.
 *
 * @param perArc the gain that each arc predicts
 * @param variance how far true gains stray from that, relative to it
 */
record DegreePrior(Adjacency out, double perArc, double variance) {
  private static final int MOST_HUBS = 1 << 14;
  private static final int WITNESSES = 256;
  private static final double MOST_DEVIATIONS = 2.5;

  private record Hubs(int[] nodes) {}

  /**
   * Fits it to what the next hubs add beside the first k. No sample chose either, so none is lucky.
   */
  static Optional<DegreePrior> fit(Run run, Graph graph, Pool pool, int k) {
    if (k > Math.min(MOST_HUBS, graph.nodeCount()) - WITNESSES) {
      return Optional.empty();
    }
    int[] hubs = graph.derived(Hubs.class, DegreePrior::hubs).nodes();
    int[] witnesses = Arrays.stream(hubs, k, k + WITNESSES).sorted().toArray();
    AtomicIntegerArray gains = gains(run, pool, Arrays.copyOf(hubs, k), witnesses);
    Adjacency out = graph.out();
    double perArc =
        IntStream.range(0, WITNESSES).mapToDouble(gains::get).sum()
            / Arrays.stream(witnesses).mapToDouble(node -> out.degree(node) + 1).sum();
    double excess = 0;
    double squares = 0;
    for (int i = 0; i < WITNESSES; i++) {
      double predicted = perArc * (out.degree(witnesses[i]) + 1);
      excess += Math.pow(gains.get(i) - predicted, 2) - predicted;
      squares += predicted * predicted;
    }
    // Half a standard error more keeps a chance agreement from silencing the samples.
    return perArc > 0
        ? Optional.of(
            new DegreePrior(out, perArc, Math.max(0, excess / squares) + Math.sqrt(0.5 / squares)))
        : Optional.empty();
  }

  /** It grows with the gain, so lazy greedy still works. */
  double corrected(int node, int gain) {
    double predicted = perArc * (out.degree(node) + 1);
    double move = (predicted - gain) / (1 + predicted * variance);
    double root = Math.sqrt(gain);
    // Luck is even on the scale of the square root.
    double least = Math.pow(Math.max(root / 4, root - MOST_DEVIATIONS / 2), 2);
    double most = Math.pow(root + MOST_DEVIATIONS / 2, 2);
    return gain == 0 ? 0 : Math.max(least, Math.min(most, gain + move));
  }

  private static Hubs hubs(Graph graph) {
    int count = Math.min(MOST_HUBS, graph.nodeCount());
    return new Hubs(Baselines.byDegree(graph, Constraint.budget(count, NodeSet.EMPTY)));
  }

  private static AtomicIntegerArray gains(Run run, Pool pool, int[] first, int[] witnesses) {
    NodeSet chosen = NodeSet.of(first);
    NodeSet either = chosen.union(NodeSet.of(witnesses));
    AtomicIntegerArray gains = new AtomicIntegerArray(witnesses.length);
    List<SampleBlock> blocks = pool.blocks();
    run.parallel(
        blocks.size(),
        () -> {
          IntArrayList held = new IntArrayList();
          return index -> {
            SampleBlock block = blocks.get(index);
            for (int sample = 0; sample < block.size(); sample++) {
              witnessesIn(block, sample, chosen, either, held);
              for (int i = 0; i < held.size(); i++) {
                gains.incrementAndGet(Arrays.binarySearch(witnesses, held.getInt(i)));
              }
            }
          };
        });
    return gains;
  }

  /** Lists the witnesses in a sample, or none if it holds a chosen node. */
  private static void witnessesIn(
      SampleBlock block, int sample, NodeSet chosen, NodeSet either, IntArrayList held) {
    held.clear();
    for (int i = block.begin(sample), end = block.end(sample); i < end; i++) {
      int node = block.values()[i];
      if (either.contains(node)) {
        if (chosen.contains(node)) {
          held.clear();
          return;
        }
        held.add(node);
      }
    }
  }
}
