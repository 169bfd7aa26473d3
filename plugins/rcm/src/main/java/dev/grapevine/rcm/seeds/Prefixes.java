package dev.grapevine.rcm.seeds;

import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Check;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Scores the prefixes of an order of seeds, all on the samples of one check. */
public final class Prefixes {
  private Prefixes() {}

  /**
   * For each length from {@code shortest} up, how many samples the prefix of that length hits. A
   * walk ends at the first seed of the shortest prefix, so the counts below it mean nothing.
   */
  public static long[] hits(Check check, Influence corrected, int[] order, int shortest) {
    Sampler sets = corrected.sets(NodeSet.of(Arrays.copyOf(order, shortest)));
    long[] hits = check.tally(new ShortestHit(sets, order), order.length + 1);
    Arrays.parallelPrefix(hits, Long::sum);
    return hits;
  }

  /** Turns gains in samples into gains in nodes. */
  public static List<Pick> scaled(List<Pick> counted, double perSample) {
    return counted.stream().map(pick -> Pick.seed(pick.node(), pick.gain() * perSample)).toList();
  }

  /** Reduces each set to the length of the shortest prefix that hits it. */
  private record ShortestHit(Sampler sets, int[] order) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      int[] length = new int[graph.nodeCount()];
      Arrays.fill(length, Integer.MAX_VALUE);
      for (int i = 0; i < order.length; i++) {
        length[order[i]] = i + 1;
      }
      Supplier<Drawer> drawers = sets.prepare(graph);
      return () -> {
        Drawer drawer = drawers.get();
        return (rng, count, sink) -> drawer.draw(rng, count, new Reducer(length, new int[1], sink));
      };
    }
  }

  private record Reducer(int[] length, int[] shortest, Sampler.Sink sink) implements Sampler.Sink {
    @Override
    public void accept(int[] values, int from, int to) {
      shortest[0] = Integer.MAX_VALUE;
      for (int i = from; i < to && values[i] != CoverageModel.CUT; i++) {
        shortest[0] = Math.min(shortest[0], length[values[i]]);
      }
      sink.accept(shortest, 0, shortest[0] == Integer.MAX_VALUE ? 0 : 1);
    }

    @Override
    public void checkpoint() {
      sink.checkpoint();
    }
  }
}
