package dev.grapevine.engine.coverage;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import java.util.function.Supplier;

/** Reduces each set to whether it meets the seeds. */
record HitSampler(Sampler sets, NodeSet seeds) implements Sampler {
  private static final int[] HIT = {0};

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    Supplier<Drawer> drawers = sets.prepare(graph);
    return () -> {
      Drawer drawer = drawers.get();
      return (rng, count, sink) -> drawer.draw(rng, count, reducing(sink));
    };
  }

  private Sink reducing(Sink sink) {
    return new Sink() {
      @Override
      public void accept(int[] values, int from, int to) {
        while (from < to && (values[from] < 0 || !seeds.contains(values[from]))) {
          from++;
        }
        sink.accept(HIT, 0, from < to ? 1 : 0);
      }

      @Override
      public void checkpoint() {
        sink.checkpoint();
      }
    };
  }
}
