package dev.grapevine.rps.sampling;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.rps.model.Rumor;
import dev.grapevine.rps.model.Sources;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Draws victims of a rumor that rarely gets far, by forcing a path for it.
 *
 * <p>A root is drawn by its weight times its {@link Hazards hazard}. A trail then leads back from
 * it, taking each arc by its part of the hazard, to a source or to a node at the cap. If the cap is
 * below 1, a first step is drawn by its chance as well. The world is drawn on the condition that
 * all these arcs are live. The hazards cancel along the trail, so it comes up with the chance that
 * its arcs are live times the root's weight, over the scale. A world has many such trails, and the
 * draw counts only if this one lies on its one fastest path, as in the union estimator of Karp and
 * Luby (1983). So each victim counts once, and the scale is exact.
 *
 * @param firstSteps absent where the cap is 1
 */
record TracedVictims(Sources sources, Hazards hazards, Roots roots, @Nullable FirstSteps firstSteps)
    implements Victims {
  /** The arcs out of the sources, and a way to draw one's index by its chance. */
  record FirstSteps(int[] tails, int[] heads, Roots byChance) implements Serializable {}

  @Override
  public double scale() {
    return roots.total();
  }

  @Override
  public Finder in(Graph graph, World world) {
    return new Tracer(graph.in(), this, world);
  }

  private static final class Tracer implements Finder {
    private static final int ANY = -1;

    private final Adjacency in;
    private final TracedVictims victims;
    private final Hazards hazards;
    private final World world;

    /** From the root backwards, without the source. */
    private final IntArrayList trail = new IntArrayList();

    private final IntArrayList path = new IntArrayList();
    private int source;
    private int firstHead;

    Tracer(Adjacency in, TracedVictims victims, World world) {
      this.in = in;
      this.victims = victims;
      hazards = victims.hazards;
      this.world = world;
    }

    @Override
    public void draw(Rng rng, int count, Sampler.Sink sink, Visitor visitor) {
      for (int i = 0; i < count; i++) {
        world.renew();
        int root = victims.roots.draw(rng);
        int arrival = trace(root, rng) ? world.arrival(root, Rumor.NEVER) : Rumor.NEVER;
        if (arrival != Rumor.NEVER && isOnFastestPath()) {
          visitor.accept(root, arrival, sink);
        } else {
          sink.acceptEmpty();
        }
      }
    }

    /** Forces a trail, unless it meets itself or falls into the slack of a hazard. */
    private boolean trace(int root, Rng rng) {
      trail.clear();
      trail.add(root);
      for (int node = root; !hazards.isCapped(node); ) {
        int arc = drawArc(node, rng);
        if (arc < 0 || !world.forceLive(node, arc)) {
          return false;
        }
        int tail = in.neighbor(arc);
        if (rng.nextDouble() * hazards.threat(tail) < victims.sources.chance(tail)) {
          startAt(tail, node);
          return true;
        }
        trail.add(tail);
        node = tail;
      }
      FirstSteps steps = victims.firstSteps;
      if (steps == null) {
        source = ANY;
        return true;
      }
      int step = steps.byChance.draw(rng);
      startAt(steps.tails[step], steps.heads[step]);
      return world.forceLive(firstHead, in.find(firstHead, source));
    }

    private int drawArc(int node, Rng rng) {
      double left = rng.nextDouble() * hazards.of(node);
      for (int arc = in.begin(node), end = in.end(node); arc < end; arc++) {
        left -= in.probability(node, arc) * hazards.threat(in.neighbor(arc));
        if (left < 0) {
          return arc;
        }
      }
      return -1;
    }

    private void startAt(int tail, int head) {
      source = tail;
      firstHead = head;
      world.forceSource(tail);
    }

    private boolean isOnFastestPath() {
      world.fastestPath(path);
      if (path.size() <= trail.size()) {
        return false;
      }
      for (int i = 0; i < trail.size(); i++) {
        if (trail.getInt(i) != path.getInt(path.size() - 1 - i)) {
          return false;
        }
      }
      return source == ANY || (path.getInt(0) == source && path.getInt(1) == firstHead);
    }
  }
}
