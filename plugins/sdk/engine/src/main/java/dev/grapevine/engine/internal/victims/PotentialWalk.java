package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Walks from a source along a {@link Potential}. The first arc is drawn by its potential. From the
 * arc u→v, the walk ends at v with the chance p w(v) / g(u→v), goes on to a node x other than u
 * with the chance p g(v→x) / g(u→v), and otherwise fails. The potentials cancel along the path.
 */
final class PotentialWalk implements ForcedPaths.Walk {
  private final Rumor rumor;
  private final Weights weights;
  private final double unit;
  private final Roots sources;

  /** Absent where the graph's own potential serves, which a cluster makes for itself. */
  private final @Nullable Potential shipped;

  private transient @Nullable Potential potential;

  /**
   * Walks to these weights.
   *
   * @param potential one for weights that are at least these, in units of the largest of these
   * @param shared whether it is that of {@link Potential#shared}
   */
  PotentialWalk(Rumor rumor, Weights weights, Potential potential, boolean shared) {
    this(rumor, weights, weights.largest(), potential, shared);
  }

  /** As the other, for a potential whose weights are at least these in the given unit. */
  PotentialWalk(Rumor rumor, Weights weights, double unit, Potential potential, boolean shared) {
    this.unit = unit;
    this.rumor = rumor;
    this.weights = weights;
    this.potential = potential;
    shipped = shared ? null : potential;
    sources =
        Roots.weighted(
            Arrays.stream(rumor.sources())
                .mapToDouble(node -> rumor.chance(node) * potential.outflow(node))
                .toArray());
  }

  @Override
  public double scale() {
    return sources.total() * unit;
  }

  @Override
  public boolean draw(Graph graph, Rng rng, IntArrayList path) {
    if (potential == null) {
      potential = shipped == null ? Potential.derived(graph) : shipped;
    }
    Potential g = potential;
    int previous = rumor.sources()[sources.draw(rng)];
    path.add(previous);
    for (int node = g.drawHead(graph, previous, rng); !rumor.certain().contains(node); ) {
      double level = rng.nextDouble() * g.value(node);
      if (level < g.outflow(node)) {
        int next = g.drawHead(graph, node, rng);
        if (next != previous) {
          path.add(node);
          previous = node;
          node = next;
        } else if (Potential.stepBack(graph, previous, node) == 0) {
          break;
        }
        // Drawing again after a step back leaves the value less g(v→u), which is g(u→v) / p.
      } else if (level < g.outflow(node) + weights.of(node) / unit) {
        path.add(node);
        IntArrays.reverse(path.elements(), 0, path.size());
        return true;
      } else {
        break;
      }
    }
    return false;
  }
}
