package dev.grapevine.rps;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.sampling.BlockWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;

/**
 * Counts the RRC sets that hold each node, and lists none. That is all that the choice of one seed
 * needs, and one seed is the case in which the largest sets matter.
 *
 * <p>Each draw of this sampler stands for {@link #BUNDLE} draws of the sets, so that even a small
 * block fills the lanes of {@link Saviours}. A block has one sample, with the sums of all its
 * draws: the number of sets that were cut, and then pairs of a node and its count.
 */
record RrcCounts(RrcSets sets) implements Sampler {
  static final int BUNDLE = 16;

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    return () -> new Counter(sets, graph);
  }

  private static final class Counter implements Drawer, Saviours.Lanes {
    private final Drawer drawer;
    private final int[] counts;
    private final IntArrayList sums = new IntArrayList();

    Counter(RrcSets sets, Graph graph) {
      counts = new int[graph.nodeCount()];
      drawer = sets.drawer(graph, sink -> this);
    }

    @Override
    public void draw(Rng rng, int count, Sink sink) {
      BlockWriter cut = new BlockWriter(sink::checkpoint, bytes -> {});
      sums.size(1);
      drawer.draw(rng, BUNDLE * count, cut);
      sums.set(0, cut.finish().size());
      for (int i = 1; i < sums.size(); i += 2) {
        sums.set(i + 1, counts[sums.getInt(i)]);
        counts[sums.getInt(i)] = 0;
      }
      sink.accept(sums);
      for (int i = 1; i < count; i++) {
        sink.acceptEmpty();
      }
    }

    @Override
    public void accept(int width, int[] nodes, long[] lanes, int count) {
      for (int i = 0; i < count; i++) {
        if (counts[nodes[i]] == 0 && lanes[i] != 0) {
          sums.add(nodes[i]);
          sums.add(0);
        }
        counts[nodes[i]] += Long.bitCount(lanes[i]);
      }
    }
  }
}
