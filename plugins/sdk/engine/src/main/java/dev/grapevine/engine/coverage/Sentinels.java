package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.select.Constraint;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a few seeds at which the choosing pool's samples may end, where cascades are so large that
 * whole samples would not fit (HIST; Guo, Wang, Wei and Chen, 2020).
 *
 * <p>They come from a pilot pool of their own, so the choosing pool stays independent of them. The
 * bound stays valid because it counts cut samples in full and still allows k more nodes. That costs
 * it about one marginal gain for each sentinel, so a sentinel must halve the work to be taken.
 */
final class Sentinels {
  private static final int PILOT_DRAWS = 1024;

  /**
   * The pilot ends early once it holds this many times the number of nodes, or 2^20 if that is
   * more.
   */
  private static final int PILOT_GRAPHS = 2;

  /** Samples this small on average are cheap enough whole, and whole ones can be cached. */
  private static final int SMALL_SAMPLE = 256;

  private static final int MOST_SENTINELS = 4;

  /** The part of the optimum that the bound may lose. */
  private static final double MOST_LOSS = 0.02;

  private Sentinels() {}

  static int[] choose(Run run, Graph graph, Pool pilot, Constraint constraint) {
    long limit = Math.max(1 << 20, (long) PILOT_GRAPHS * graph.nodeCount());
    for (long draws = 16; draws <= PILOT_DRAWS && entries(pilot) < limit; draws *= 2) {
      pilot.growTo(draws);
    }
    if (entries(pilot) <= SMALL_SAMPLE * pilot.draws()) {
      return new int[0];
    }
    Cover cover = new MaxCoverage(run, graph.nodeCount(), constraint).cover(pilot);
    // What one more node would add. One sample of that is noise, which greedy finds on any pool.
    double marginal = mostMissed(graph, pilot, cover) - 1.0;
    IntArrayList sentinels = new IntArrayList();
    long left = entries(pilot);
    for (Pick pick : cover.picks()) {
      sentinels.add(pick.node());
      long after =
          missed(pilot, NodeSet.of(sentinels.toIntArray()))
              .mapToLong(sample -> sample.length)
              .sum();
      boolean affordable = sentinels.size() * marginal <= MOST_LOSS * cover.hit();
      if (!affordable
          || sentinels.size() > MOST_SENTINELS
          || 2 * after > left
          || left <= SMALL_SAMPLE * pilot.draws()) {
        sentinels.popInt();
        break;
      }
      left = after;
    }
    return sentinels.toIntArray();
  }

  private static long entries(Pool pool) {
    return pool.blocks().stream().mapToLong(block -> block.values().length).sum();
  }

  /** The samples that hold none of the nodes. */
  private static Stream<int[]> missed(Pool pool, NodeSet nodes) {
    return pool.blocks().stream()
        .flatMap(
            block ->
                IntStream.range(0, block.size())
                    .mapToObj(
                        sample ->
                            Arrays.copyOfRange(
                                block.values(), block.begin(sample), block.end(sample))))
        .filter(
            sample -> Arrays.stream(sample).noneMatch(node -> node >= 0 && nodes.contains(node)));
  }

  /** The most samples that any one node holds among those that the cover misses. */
  private static int mostMissed(Graph graph, Pool pool, Cover cover) {
    int[] counts = new int[graph.nodeCount()];
    missed(pool, NodeSet.of(cover.picks().stream().mapToInt(Pick::node).toArray()))
        .flatMapToInt(Arrays::stream)
        .filter(node -> node >= 0)
        .forEach(node -> counts[node]++);
    return Arrays.stream(counts).max().orElse(0);
  }
}
