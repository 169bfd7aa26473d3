package dev.grapevine.rps.sampling;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import java.io.Serializable;

/**
 * Draws a world and a root that the rumor takes in it, or else nothing. A pair comes up with its
 * world's probability times its root's weight, over the scale. So the scale times the chance of any
 * event about the pair is the expected weight of the victims for which it holds.
 */
public interface Victims extends Serializable {
  /** An upper bound on the expected loss. The lower it is, the fewer draws are empty. */
  double scale();

  /** Draws into a world, on its thread. */
  Finder in(Graph graph, World world);

  /** A drawer of samples that a visitor makes from the victims. */
  default Sampler.Drawer drawer(Graph graph, World world, Visitor visitor) {
    Finder finder = in(graph, world);
    return (rng, count, sink) -> {
      world.drawFrom(rng, sink::checkpoint);
      finder.draw(rng, count, sink, visitor);
    };
  }

  /** Makes draws. */
  @FunctionalInterface
  interface Finder {
    /** Each of {@code count} draws goes to the visitor, or as an empty sample to the sink. */
    void draw(Rng rng, int count, Sampler.Sink sink, Visitor visitor);
  }

  /** Hands the sink one sample, while the world is that of the draw. */
  @FunctionalInterface
  interface Visitor {
    void accept(int root, int arrival, Sampler.Sink sink);
  }
}
