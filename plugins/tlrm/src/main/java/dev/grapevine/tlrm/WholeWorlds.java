package dev.grapevine.tlrm;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import java.util.function.Supplier;

/** Draws all arcs of the graph, and keeps what can matter to any node that the rumor reaches. */
record WholeWorlds(Tcic tcic) implements Sampler {
  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    Delays delays = new Delays(tcic.truthDelay());
    return () -> {
      World world = new World();
      ReverseWalk walk = new ReverseWalk(graph, tcic, delays, world);
      Pruner pruner = new Pruner(world, tcic.window());
      return (rng, count, sink) -> {
        for (int i = 0; i < count; i++) {
          if (walk.everywhere(rng, sink)) {
            walk.complete(rng);
            sink.accept(pruner.store(world.size - 1));
          } else {
            sink.acceptEmpty();
          }
        }
      };
    };
  }
}
