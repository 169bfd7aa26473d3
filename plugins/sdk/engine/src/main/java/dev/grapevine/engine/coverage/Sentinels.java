package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.internal.select.CostGreedy;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.select.Constraint;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a few seeds at which the choosing pool's samples may end, where cascades are so large that
 * whole samples would not fit (HIST; Guo, Wang, Wei and Chen, 2020).
 *
 * <p>They come from samples of their own, so the bounding pool stays independent of them. The bound
 * stays valid because it counts cut samples in full and still allows k more nodes. That costs it
 * about one marginal gain for each sentinel, so a sentinel must halve the work to be taken.
 * Included nodes cost the bound nothing, and are taken together if they halve it.
 */
public final class Sentinels {
  private static final int PILOT_DRAWS = 1024;

  /** Where many draws are empty, the pilot goes on for this many sets, up to a most of draws. */
  private static final int PILOT_SETS = 256;

  private static final int MOST_PILOT_DRAWS = 1 << 16;

  /** A second pilot, after the first one's sentinels proved poor, is this many times as large. */
  private static final int SECOND_PILOT = 16;

  /** A loss of this part of the optimum is not borne for a single round. */
  private static final double GREAT_LOSS = 0.08;

  /** Nor is one of this many standard deviations: four times the margin for sampling. */
  private static final double PLAIN_LOSS = 20;

  /**
   * The pilot ends early once it holds this many times the number of nodes, or 2^20 if that is
   * more.
   */
  private static final int PILOT_GRAPHS = 2;

  /** Samples this small on average are cheap enough whole, and whole ones can be cached. */
  private static final int SMALL_SAMPLE = 256;

  /** Once samples are cut anyway, another sentinel is worth having down to this size. */
  private static final int TINY_SAMPLE = 4;

  private static final int MOST_SENTINELS = 4;

  /** The part of the optimum that the bound may lose. */
  private static final double MOST_LOSS = 0.02;

  private Sentinels() {}

  static int[] choose(Run run, Graph graph, Pool pilot, MaxCoverage coverage) {
    return choose(run, graph, pilot, coverage, 1);
  }

  /** Chooses on a far larger pilot. */
  static int[] chooseAgain(Run run, Graph graph, Pool pilot, MaxCoverage coverage) {
    return choose(run, graph, pilot, coverage, SECOND_PILOT);
  }

  /** Whether the sets that are not empty are too large to be kept whole for nothing. */
  static boolean areLarge(Pool pool) {
    return entries(pool) > SMALL_SAMPLE * sets(pool);
  }

  /**
   * Whether the sentinels hold the selection or its bound back. Each takes a place from the one and
   * adds one to the other, so together they cost at most that many of the best node left out.
   */
  static boolean cost(
      Run run, Graph graph, Pool pool, MaxCoverage coverage, int[] sentinels, Cover cover) {
    double hit = (double) cover.hit();
    double deviation = 1 + Math.sqrt(hit * Math.max(0, 1 - hit / pool.draws()));
    double bearable = Math.min(GREAT_LOSS * hit, PLAIN_LOSS * deviation);
    if (cover.bound() - hit <= bearable) {
      return false;
    }
    int most = mostMissed(run, graph, pool, coverage, cover.picks());
    return places(coverage.constraint(), sentinels, cover.picks()) * (most - 2 * Math.sqrt(most))
        > bearable;
  }

  private static int[] choose(Run run, Graph graph, Pool pilot, MaxCoverage coverage, long effort) {
    long limit = effort * Math.max(1 << 20, (long) PILOT_GRAPHS * graph.nodeCount());
    for (long draws = 16;
        draws <= effort * MOST_PILOT_DRAWS && entries(pilot) < limit;
        draws *= 2) {
      if (draws <= effort * PILOT_DRAWS || sets(pilot) < effort * PILOT_SETS) {
        pilot.growTo(draws);
      }
    }
    if (!areLarge(pilot)) {
      return new int[0];
    }
    List<Pick> picks = coverage.fresh().picks(pilot);
    double hit = picks.stream().mapToDouble(Pick::gain).sum();
    // What one more node would add. One sample of that is noise, which greedy finds on any pool.
    double marginal = mostMissed(run, graph, pilot, coverage, picks) - 1.0;
    Constraint constraint = coverage.constraint();
    Constraint.Selection selection = constraint.start();
    IntArrayList sentinels = new IntArrayList();
    long left = entries(pilot);
    int[] included = selection.nodes();
    long besideIncluded = included.length == 0 ? left : entriesMissed(run, pilot, included);
    if (2 * besideIncluded <= left) {
      sentinels.addElements(0, included);
      left = besideIncluded;
    }
    int free = sentinels.size();
    for (Pick pick : picks.subList(included.length, picks.size())) {
      run.checkpoint();
      if (!selection.canAdd(pick.node())) {
        break;
      }
      int sentinel = steadiest(run, graph, pilot, constraint, selection, pick);
      selection.add(sentinel);
      sentinels.add(sentinel);
      long after = entriesMissed(run, pilot, sentinels.toIntArray());
      boolean affordable =
          places(constraint, sentinels.toIntArray(), picks) * marginal <= MOST_LOSS * hit;
      if (!affordable
          || sentinels.size() - free > MOST_SENTINELS
          || 2 * after > left
          || left <= SMALL_SAMPLE * sets(pilot)) {
        sentinels.popInt();
        break;
      }
      left = after;
    }
    return sentinels.toIntArray();
  }

  /**
   * The seed of a given selection that should be the next sentinel, if any should.
   *
   * @param pool samples that end at the sentinels so far, and that will bound no further optimum
   * @param taken how many of the first seeds are sentinels
   */
  public static OptionalInt another(Run run, Graph graph, Pool pool, int[] seeds, int taken) {
    long entries = entries(pool);
    if (taken == MOST_SENTINELS
        || entries <= (taken == 0 ? SMALL_SAMPLE : TINY_SAMPLE) * pool.draws()) {
      return OptionalInt.empty();
    }
    long[] saved = new long[graph.nodeCount()];
    missed(run, pool, NodeSet.of(Arrays.copyOf(seeds, taken)))
        .forEach(sample -> Arrays.stream(sample).forEach(node -> saved[node] += sample.length));
    List<Pick> picks = MaxCoverage.gains(run, pool, graph.nodeCount(), seeds);
    int most = mostMissed(run, graph, pool, null, picks);
    // The largest of many counts is too high by about two standard deviations.
    double loss = (taken + 1) * (most - 2 * Math.sqrt(most));
    return loss > MOST_LOSS * picks.stream().mapToDouble(Pick::gain).sum()
        ? OptionalInt.empty()
        : Arrays.stream(seeds)
            .filter(seed -> 2 * saved[seed] > entries)
            .reduce((first, second) -> saved[second] > saved[first] ? second : first);
  }

  /** How many places of the picks' mean cost the sentinels take that are not included anyway. */
  private static double places(Constraint constraint, int[] sentinels, List<Pick> picks) {
    double cost =
        Room.left(constraint, constraint.included())
            - Room.left(constraint, constraint.startWith(sentinels).nodes());
    return cost <= 0 ? 0 : cost / meanCost(constraint, picks);
  }

  private static double meanCost(Constraint constraint, List<Pick> picks) {
    return picks.stream()
        .mapToDouble(pick -> CostGreedy.divisor(constraint, pick.node()))
        .average()
        .orElse(1);
  }

  private static long entriesMissed(Run run, Pool pool, int[] nodes) {
    return missed(run, pool, NodeSet.of(nodes)).mapToLong(sample -> sample.length).sum();
  }

  private static long sets(Pool pool) {
    return pool.blocks().stream().mapToLong(SampleBlock::size).sum();
  }

  static long entries(Pool pool) {
    return pool.blocks().stream().mapToLong(block -> block.values().length).sum();
  }

  /** The samples that hold none of the nodes. */
  private static Stream<int[]> missed(Run run, Pool pool, NodeSet nodes) {
    return pool.blocks().stream()
        .flatMap(
            block -> {
              run.checkpoint();
              return IntStream.range(0, block.size())
                  .mapToObj(
                      sample ->
                          Arrays.copyOfRange(
                              block.values(), block.begin(sample), block.end(sample)));
            })
        .filter(
            sample -> Arrays.stream(sample).noneMatch(node -> node >= 0 && nodes.contains(node)));
  }

  /**
   * The most samples that any one node holds among those that the picks miss, with its exact ones.
   */
  private static int mostMissed(
      Run run, Graph graph, Pool pool, @Nullable MaxCoverage coverage, List<Pick> picks) {
    NodeSet nodes = NodeSet.of(picks.stream().mapToInt(Pick::node).toArray());
    int[] counts = counts(graph, missed(run, pool, nodes));
    for (int node = 0; coverage != null && node < counts.length; node++) {
      if (!nodes.contains(node) && coverage.constraint().allows(node)) {
        counts[node] += coverage.exactSamples(node, pool.draws());
      }
    }
    if (coverage != null && coverage.constraint().hasCosts()) {
      // Of a costly node, one place buys only a part.
      Constraint constraint = coverage.constraint();
      double mean = meanCost(constraint, picks);
      Arrays.setAll(
          counts,
          node -> (int) (counts[node] * Math.min(1, mean / CostGreedy.divisor(constraint, node))));
    }
    return Arrays.stream(counts).max().orElse(0);
  }

  /**
   * The pick, or a node with more arcs that the pilot cannot tell from it. A pilot has few giant
   * samples, and many nodes are in all of them; a hub will miss the fewest later ones.
   */
  private static int steadiest(
      Run run,
      Graph graph,
      Pool pilot,
      Constraint constraint,
      Constraint.Selection selection,
      Pick pick) {
    List<int[]> large =
        missed(run, pilot, NodeSet.of(selection.nodes()))
            .filter(sample -> sample.length > SMALL_SAMPLE)
            .filter(sample -> Arrays.stream(sample).anyMatch(node -> node == pick.node()))
            .toList();
    if (large.isEmpty() || pick.gain() - large.size() > Math.sqrt(pick.gain())) {
      return pick.node();
    }
    int[] counts = counts(graph, large.stream());
    int best = pick.node();
    for (int node = 0; node < counts.length; node++) {
      if (counts[node] == large.size()
          && graph.out().degree(node) > graph.out().degree(best)
          && constraint.cost(node)
              <= Math.max(constraint.cost(pick.node()), MOST_LOSS * constraint.costLimit())
          && selection.canAdd(node)) {
        best = node;
      }
    }
    return best;
  }

  private static int[] counts(Graph graph, Stream<int[]> samples) {
    int[] counts = new int[graph.nodeCount()];
    samples.flatMapToInt(Arrays::stream).filter(node -> node >= 0).forEach(node -> counts[node]++);
    return counts;
  }
}
