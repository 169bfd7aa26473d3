package dev.grapevine.engine.internal.walks;

import org.jspecify.annotations.Nullable;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.diffusion.Triggering;

/** Where the walks of a block begin. */
@FunctionalInterface
public interface Starts {
  /** Independent roots, which draw their live arcs as any node does. */
  static Starts at(Roots roots) {
    return (rng, index, count) -> roots.draw(rng);
  }

  /** The root of one of a block's walks. */
  int root(Rng rng, int index, int count);

  /** How a root draws its live arcs, if not as any other node does. */
  default @Nullable Triggering firstStep() {
    return null;
  }
}
