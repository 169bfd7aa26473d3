package dev.grapevine.rps;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.internal.victims.Victims;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Draws the paper's RRC sets: the saviours of a random victim. A campaign saves the scale times the
 * chance that it meets such a set.
 *
 * @param depth the set of a victim that the rumor takes later than this step is not listed, and the
 *     sample is just {@link CoverageModel#CUT}. Every depth draws the same victims.
 */
record RrcSets(Victims victims, int handicap, int depth) implements Sampler {
  private static final int[] CUT = {CoverageModel.CUT};

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    return () -> {
      IntArrayList[] sets =
          Stream.generate(IntArrayList::new).limit(Byte.SIZE).toArray(IntArrayList[]::new);
      return drawer(
          graph,
          sink ->
              (width, nodes, lanes, count) -> {
                // Eight lanes at a time, as all 64 sets together could be far larger than the
                // graph.
                for (int first = 0; first < width; first += Byte.SIZE) {
                  for (int i = 0; i < count; i++) {
                    for (int bits = (int) (lanes[i] >>> first) & 0xff;
                        bits != 0;
                        bits &= bits - 1) {
                      sets[Integer.numberOfTrailingZeros(bits)].add(nodes[i]);
                    }
                  }
                  for (int lane = 0; lane < Math.min(Byte.SIZE, width - first); lane++) {
                    sink.accept(sets[lane]);
                    sets[lane].clear();
                  }
                }
              });
    };
  }

  /** Hands the sink the empty and the cut samples, and a listener the sets. */
  Drawer drawer(Graph graph, Function<Sink, Saviours.Lanes> listeners) {
    Saviours saviours = new Saviours(graph, handicap);
    Drawer drawer =
        victims
            .finder(graph)
            .drawer(
                (victim, sink) -> {
                  if (victim.time() > depth) {
                    sink.accept(CUT, 0, 1);
                  } else if (saviours.add(victim)) {
                    saviours.search(sink::checkpoint, listeners.apply(sink));
                  }
                });
    return (rng, count, sink) -> {
      drawer.draw(rng, count, sink);
      saviours.search(sink::checkpoint, listeners.apply(sink));
    };
  }
}
