package dev.grapevine.rps.sampling;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.diffusion.Triggering;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.rps.model.Rumor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Draws roots by weight, and rejects those from which no live path leads back to a source.
 *
 * <p>Nearly all are rejected, and one walk is a chain of cache misses. So 64 walks advance
 * together, one in each bit of a word for each node, in loops whose reads do not wait for each
 * other. Only a walk that meets a possible source becomes a {@link World}, with the arcs that it
 * has drawn.
 */
record ScreenedVictims(Rumor rumor, Roots roots) implements Victims {
  @Override
  public double scale() {
    return roots.total();
  }

  @Override
  public Finder in(Graph graph, World world) {
    return new Walks(graph, this, world);
  }

  private static final class Walks implements Finder {
    /** Walks that last beyond this many visits in all are finished one at a time. */
    private static final int MOST_VISITS = 1 << 17;

    private final Adjacency in;
    private final Triggering triggering;
    private final NodeSet sources;
    private final Roots roots;
    private final World world;
    private final long[] seen;
    private final int[] rootOfLane = new int[Long.SIZE];
    private final int[] lastVisitOfLane = new int[Long.SIZE];

    /** The live arcs of all visits in order, each replaced by its tail once that is looked up. */
    private final IntArrayList live = new IntArrayList();

    private int[] nodes = new int[Long.SIZE];
    private int[] lanes = new int[Long.SIZE];
    private int[] firstLive = new int[Long.SIZE + 1];
    private int[] earlierInLane = new int[Long.SIZE];
    private int visits;
    private long promising;

    Walks(Graph graph, ScreenedVictims victims, World world) {
      in = graph.in();
      triggering = victims.rumor.model().on(graph);
      sources = victims.rumor.sources().possible();
      roots = victims.roots;
      this.world = world;
      seen = new long[graph.nodeCount()];
    }

    @Override
    public void draw(Rng rng, int count, Sampler.Sink sink, Visitor visitor) {
      for (int done = 0; done < count; done += Long.SIZE) {
        int width = Math.min(Long.SIZE, count - done);
        walk(width, rng);
        for (int lane = 0; lane < width; lane++) {
          int arrival = (promising >>> lane & 1) == 0 ? Rumor.NEVER : finish(lane);
          if (arrival == 0 || arrival == Rumor.NEVER) {
            sink.acceptEmpty();
          } else {
            visitor.accept(rootOfLane[lane], arrival, sink);
          }
        }
      }
    }

    private void walk(int width, Rng rng) {
      live.clear();
      promising = 0;
      for (int lane = 0; lane < width; lane++) {
        int root = roots.draw(rng);
        rootOfLane[lane] = root;
        lastVisitOfLane[lane] = -1;
        nodes[lane] = root;
        lanes[lane] = lane;
        seen[root] |= 1L << lane;
      }
      visits = width;
      int next = 0;
      while (next < visits && visits < MOST_VISITS) {
        int levelEnd = visits;
        drawArcs(next, levelEnd, rng);
        follow(next, levelEnd);
        next = levelEnd;
      }
      for (int visit = next; visit < visits; visit++) {
        promising |= 1L << lanes[visit];
      }
      for (int visit = 0; visit < visits; visit++) {
        seen[nodes[visit]] = 0;
      }
    }

    private void drawArcs(int from, int to, Rng rng) {
      // This loop fetches what the next one reads, with no branch between its cache misses.
      for (int visit = from; visit < to; visit++) {
        earlierInLane[visit] = in.degree(nodes[visit]);
      }
      for (int visit = from; visit < to; visit++) {
        int lane = lanes[visit];
        if ((promising >>> lane & 1) == 0 && earlierInLane[visit] > 0) {
          triggering.drawLive(nodes[visit], rng, live);
          earlierInLane[visit] = lastVisitOfLane[lane];
          lastVisitOfLane[lane] = visit;
        }
        firstLive[visit + 1] = live.size();
      }
    }

    /** Visits the tail of each live arc of a level, unless its walk has been there. */
    private void follow(int from, int to) {
      int[] tails = live.elements();
      int first = firstLive[from];
      int end = firstLive[to];
      makeRoom(visits + end - first + 1);
      for (int i = first; i < end; i++) {
        tails[i] = in.neighbor(tails[i]);
      }
      int size = visits;
      for (int visit = from; visit < to; visit++) {
        for (int i = firstLive[visit]; i < firstLive[visit + 1]; i++) {
          lanes[size++] = lanes[visit];
        }
      }
      size = visits;
      for (int i = first; i < end; i++) {
        int tail = tails[i];
        int lane = lanes[visits + i - first];
        long word = seen[tail];
        seen[tail] = word | 1L << lane;
        nodes[size] = tail;
        lanes[size] = lane;
        size += (int) (~word >>> lane) & 1;
        promising |= sources.contains(tail) ? 1L << lane : 0;
      }
      visits = size;
    }

    private void makeRoom(int size) {
      if (size > nodes.length) {
        nodes = IntArrays.grow(nodes, size);
        lanes = Arrays.copyOf(lanes, nodes.length);
        earlierInLane = Arrays.copyOf(earlierInLane, nodes.length);
        firstLive = Arrays.copyOf(firstLive, nodes.length + 1);
      }
    }

    /** Turns a walk into the world, and says when the rumor reaches its root. */
    private int finish(int lane) {
      world.renew();
      for (int visit = lastVisitOfLane[lane]; visit >= 0; visit = earlierInLane[visit]) {
        world.reveal(nodes[visit], live.elements(), firstLive[visit], firstLive[visit + 1]);
      }
      return world.arrival(rootOfLane[lane], Rumor.NEVER);
    }
  }
}
