package dev.grapevine.tlrm;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.sampling.Roots;
import java.util.function.Supplier;

/**
 * The paper's GRASS sampler (Algorithm 2), with no forward pass: draw a root in proportion to its
 * loss, and keep the world behind it if that holds a source. Rumor and truth see the same coins.
 */
record Grass(Tcic tcic, Roots roots) implements Sampler {
  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    Delays delays = new Delays(tcic.truthDelay());
    return () -> {
      World world = new World();
      ReverseWalk walk = new ReverseWalk(graph, tcic, delays, world);
      Pruner pruner = new Pruner(world, tcic.window());
      return (rng, count, sink) -> {
        for (int i = 0; i < count; i++) {
          if (walk.from(roots.draw(rng), rng, sink)) {
            walk.complete(rng);
            sink.accept(pruner.store(1));
          } else {
            sink.acceptEmpty();
          }
        }
      };
    };
  }
}
