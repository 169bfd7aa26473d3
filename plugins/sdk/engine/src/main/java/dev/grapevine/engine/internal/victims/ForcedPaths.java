package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;

/**
 * Draws victims by forcing a path for the rumor (the union estimator of Karp and Luby, 1983).
 *
 * <p>A walk gives each path with the chance that its source starts and its arcs are live, times the
 * weight of its end, over the scale. The world is drawn on the condition that they are, and the
 * draw counts only if this is the {@link Victim#isFirstPath first path} to its end. So each victim
 * counts once, and the scale is exact. A draw costs the live arcs within the path's length of its
 * end.
 */
record ForcedPaths(Rumor rumor, Walk walk) implements Victims {
  /** Draws paths from the sources, each with the chance that the class comment gives. */
  interface Walk extends Serializable {
    double scale();

    /** Fills an empty list with a path from its end back to its source, or returns false. */
    boolean draw(Graph graph, Rng rng, IntArrayList path);
  }

  @Override
  public double scale() {
    return walk.scale();
  }

  @Override
  public Finder finder(Graph graph) {
    IntArrayList path = new IntArrayList();
    Rng rng = Rng.of(0, "path", 0);
    return new Finder(graph, rumor) {
      @Override
      boolean draw(long key) {
        rng.restartAt(key);
        path.clear();
        return walk.draw(graph, rng, path) && victim.isFirstPath(key, path);
      }

      @Override
      public void replay(long key, int root) {
        draw(key);
      }
    };
  }
}
