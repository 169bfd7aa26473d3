package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.diffusion.KeyedWorlds;
import dev.grapevine.engine.sampling.Roots;

/**
 * Draws victims by rejection: a root by its weight and a world, kept if the rumor takes the root.
 * That suits cascades which reach a good part of the graph.
 *
 * @param screened whether batched walks reject roots first. They are several times faster for each
 *     node, but search from one end only.
 */
record RandomRoots(Rumor rumor, Roots roots, double scale, boolean screened) implements Victims {
  @Override
  public Finder finder(Graph graph) {
    Rng rng = Rng.of(0, "root", 0);
    return new Finder(graph, rumor) {
      @Override
      public Sampler.Drawer drawer(Visitor visitor) {
        if (!screened) {
          return super.drawer(visitor);
        }
        return KeyedWorlds.drawer(
            graph,
            rumor.diffusion(),
            roots,
            rumor.possible(),
            (root, key, sink) -> {
              victim.world().checkWith(sink::checkpoint);
              deliver(search(key, root), visitor, sink);
            });
      }

      @Override
      boolean draw(long key) {
        rng.restartAt(key);
        return search(key, roots.draw(rng));
      }

      @Override
      public void replay(long key, int root) {
        search(key, root);
      }

      private boolean search(long key, int root) {
        victim.start(key, root);
        return victim.searchFromBothEnds();
      }
    };
  }
}
