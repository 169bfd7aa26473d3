package dev.grapevine.tlrm.world;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.tlrm.model.Tcic;
import java.util.function.Supplier;

/** Draws all arcs of the graph, and keeps what can matter to any node that the rumor reaches. */
public record WholeWorlds(Tcic tcic) implements Sampler {
  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    return () -> {
      World world = new World();
      Replay replay = new Replay(graph, tcic, world);
      Pruner pruner = new Pruner(world, tcic.window());
      return (rng, count, sink) -> {
        for (int i = 0; i < count; i++) {
          replay.whole(rng.nextLong(), sink::checkpoint);
          sink.accept(pruner.store(world.size - 1));
        }
      };
    };
  }
}
