package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Forces paths to weights that lie on rarely reached nodes. Along the graph's shared {@link
 * Potential} nearly all such walks fail, so the weights get a potential of their own. That takes
 * some tens of passes over the arcs, and serves later weights too while they are alike.
 */
final class TailoredPaths {
  /** A potential costs about as much as one failed walk for every so many arcs. */
  private static final double ARCS_PER_WALK = 4;

  /** A potential may cost this many times the draws that the caller can afford. */
  private static final double MOST_COST = 4;

  /** Below this outflow, what floats round away near 0 might not be negligible. */
  private static final double LEAST_OUTFLOW = 1e-25;

  private record Tailored(Weights weights, Potential potential) {}

  private final Run run;
  private final Graph graph;
  private final Rumor rumor;
  private @Nullable Tailored last;
  private boolean diverges;

  TailoredPaths(Run run, Graph graph, Rumor rumor) {
    this.run = run;
    this.graph = graph;
    this.rumor = rumor;
  }

  /** As {@link Outbreak#tailored}, where {@code plain} is the best way that needs no new table. */
  Victims orElse(Victims plain, Weights weights, double enough, double affordable) {
    Victims best = last == null ? plain : cheaper(plain, last, weights);
    double cost = graph.arcCount() / ARCS_PER_WALK;
    if (diverges || best.scale() <= enough + cost || cost > MOST_COST * affordable) {
      return best;
    }
    if (last == null) {
      // It is kept until the solve ends.
      run.reserve((long) (Integer.BYTES * Potential.ROW + Double.BYTES) * graph.nodeCount());
    }
    last = new Tailored(weights, Potential.unshared(run, graph, weights));
    diverges = !last.potential().isFiniteAt(rumor.sources());
    return cheaper(best, last, weights);
  }

  private Victims cheaper(Victims known, Tailored tailored, Weights weights) {
    Potential potential = tailored.potential();
    if (!potential.isFiniteAt(rumor.sources())
        || Arrays.stream(rumor.sources())
            .allMatch(node -> potential.outflow(node) < LEAST_OUTFLOW)) {
      return known;
    }
    double factor = 0;
    for (int node = 0; node < graph.nodeCount(); node++) {
      if (weights.of(node) > 0) {
        factor = Math.max(factor, weights.of(node) / tailored.weights().of(node));
      }
    }
    if (factor == Double.POSITIVE_INFINITY) {
      return known;
    }
    double unit = factor * tailored.weights().largest() * (1 + 1e-12);
    Victims forced =
        new ForcedPaths(rumor, new PotentialWalk(rumor, weights, unit, potential, false));
    return forced.scale() < known.scale() ? forced : known;
  }
}
