package dev.grapevine.engine.internal.walks;

import org.jspecify.annotations.Nullable;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.diffusion.Triggering;

/** Where reverse walks begin. */
@FunctionalInterface
public interface Starts {
  /** Roots that draw their live arcs as any node does. */
  static Starts at(Roots roots) {
    return roots::draw;
  }

  int root(Rng rng);

  /** How a root draws its live arcs, if not as any other node does. */
  default @Nullable Triggering firstStep() {
    return null;
  }
}
