package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Draws victims of a rumor that seldom starts, but may then go far. A first step is drawn by its
 * chance and forced, and a root is drawn by its weight. As in {@link ForcedPaths}, the draw counts
 * only if the root's first path starts with that step.
 */
record ForcedFirstStep(RandomRoots plain, int[] tails, int[] heads, Roots steps)
    implements Victims {
  static ForcedFirstStep of(Run run, Graph graph, RandomRoots plain) {
    IntArrayList tails = new IntArrayList();
    IntArrayList heads = new IntArrayList();
    DoubleArrayList chances = new DoubleArrayList();
    plain
        .rumor()
        .forEachFirstStep(
            run,
            graph,
            (tail, head, chance) -> {
              tails.add(tail);
              heads.add(head);
              chances.add(chance);
            });
    return new ForcedFirstStep(
        plain, tails.toIntArray(), heads.toIntArray(), Roots.weighted(chances.toDoubleArray()));
  }

  @Override
  public double scale() {
    return plain.scale() * steps.total();
  }

  @Override
  public Finder finder(Graph graph) {
    Rng rng = Rng.of(0, "first step", 0);
    return new Finder(graph, plain.rumor()) {
      @Override
      boolean draw(long key) {
        rng.restartAt(key);
        victim.start(key, plain.roots().draw(rng));
        int step = steps.draw(rng);
        return victim.isFirstStep(tails[step], heads[step]);
      }

      @Override
      public void replay(long key, int root) {
        draw(key);
      }
    };
  }
}
