package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import java.io.Serializable;

/**
 * A way to draw a world and a node that the rumor takes in it, or else nothing. A pair comes up
 * with its world's probability times its node's weight, over the scale. So the scale times the
 * chance of any event about the pair is the expected weight of the victims for which it holds.
 */
public interface Victims extends Serializable {
  /** The weight that a draw stands for. The lower it is, the fewer draws are empty. */
  double scale();

  /** Makes a finder for one thread. */
  Finder finder(Graph graph);

  /** Hands the sink one sample for a victim. */
  @FunctionalInterface
  interface Visitor {
    void accept(Victim victim, Sampler.Sink sink);
  }

  /** Draws victims into one {@link Victim}, which it reuses. */
  abstract class Finder {
    final Victim victim;

    Finder(Graph graph, Rumor rumor) {
      victim = new Victim(graph, rumor);
    }

    public final Victim victim() {
      return victim;
    }

    /** A drawer whose samples the visitor makes, and are empty where a draw has no victim. */
    public Sampler.Drawer drawer(Visitor visitor) {
      return (rng, count, sink) -> {
        victim.world().checkWith(sink::checkpoint);
        for (int i = 0; i < count; i++) {
          deliver(draw(rng.nextLong()), visitor, sink);
        }
      };
    }

    /** Finds a victim again, from the key of its world and its node. */
    public abstract void replay(long key, int root);

    /** Makes the draw that a key names, and says whether it has a victim. */
    abstract boolean draw(long key);

    final void deliver(boolean found, Visitor visitor, Sampler.Sink sink) {
      if (found) {
        visitor.accept(victim, sink);
      } else {
        sink.acceptEmpty();
      }
    }
  }
}
