package dev.grapevine.engine.internal.walks;

import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Triggering;
import dev.grapevine.engine.sampling.Roots;
import org.jspecify.annotations.Nullable;

/**
 * Where reverse walks begin.
 *
 * @param firstStep how a root draws its live arcs, if not as any other node does
 */
public record Starts(Root root, @Nullable Triggering firstStep) {
  /** Gives the root of one of a block's walks. It may be asked for the same one again. */
  @FunctionalInterface
  public interface Root {
    int draw(Rng rng, int index);
  }

  /** Independent roots, which draw their live arcs as any node does. */
  public static Starts at(Roots roots) {
    return new Starts((rng, index) -> roots.draw(rng), null);
  }
}
