package dev.grapevine.engine.internal.walks;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.Objects;

/**
 * Decides whether the stop nodes reach a root under independent cascade, by searching from both
 * ends.
 *
 * <p>Within a giant cascade of g nodes, a reverse walk visits a good part of them before it happens
 * on a stop node, but two searches meet after about the square root of g. Both see one world: an
 * arc that the other side has already tossed must have been dead, or they would have met, so a
 * second toss of it is ignored.
 */
public final class MeetingWalks implements Sampler.Drawer {
  /** Most walks end on their own within this many nodes, and need no forward search. */
  private static final int HEAD_START = 24;

  private static final int PROBES = 64;
  private static final int GIANT = 2048;

  // A node's state is this walk's base plus one of these, so states need no clearing.
  private static final int BEHIND = 1;
  private static final int BEHIND_TOSSED = 2;
  private static final int AHEAD = 3;
  private static final int AHEAD_TOSSED = 4;

  private final Graph graph;
  private final WalkPlan plan;
  private final WalkPlan.Delivery delivery;
  private final Triggering arcsIn;
  private final Triggering arcsIntoRoot;
  private final Triggering arcsOut;
  private final int[] stops;
  private final int[] state;
  private final IntArrayList behind = new IntArrayList();
  private final IntArrayList ahead = new IntArrayList();
  private final IntArrayList liveArcs = new IntArrayList();
  private int base;

  /** The stop node from which the untossed nodes ahead descend. */
  private int origin;

  private record Probe(boolean giant) {}

  public MeetingWalks(Graph graph, WalkPlan plan, WalkPlan.Delivery delivery) {
    this.graph = graph;
    this.plan = plan;
    this.delivery = delivery;
    arcsIn = CascadeArcs.of(graph);
    arcsIntoRoot = Objects.requireNonNullElse(plan.starts().firstStep(), arcsIn);
    arcsOut = CascadeArcs.outOf(graph);
    stops = plan.stops().toArray();
    state = new int[graph.nodeCount()];
  }

  /** Whether giant cascades are common, by a fixed probe that depends on the graph alone. */
  public static boolean suit(Graph graph) {
    Triggering triggering = Diffusion.IC.on(graph);
    return graph.derived(Probe.class, unused -> probe(graph.in(), triggering)).giant();
  }

  @Override
  public void draw(Rng rng, int count, Sampler.Sink sink) {
    for (int walk = 0; walk < count; walk++) {
      int stop = walk(plan.starts().root().draw(rng, walk), rng, sink);
      delivery.deliver(behind.elements(), 0, behind.size(), stop, sink);
    }
  }

  private int walk(int root, Rng rng, Sampler.Sink sink) {
    base += AHEAD_TOSSED;
    if (base > Integer.MAX_VALUE / 2) {
      Arrays.fill(state, 0);
      base = 0;
    }
    behind.clear();
    ahead.clear();
    int met = reachBack(root);
    for (int back = 0, forth = 0, started = 0; met == WalkPlan.NO_STOP && back < behind.size(); ) {
      sink.checkpoint();
      boolean exhausted = forth == ahead.size() && started == stops.length;
      if (exhausted && !plan.wholeSets()) {
        break;
      }
      if (exhausted || back < HEAD_START + forth + started) {
        met = tossInto(behind.getInt(back++), rng);
      } else if (forth < ahead.size()) {
        met = tossOutOf(ahead.getInt(forth++), rng);
      } else {
        origin = stops[started++];
        met = tossOutOf(origin, rng);
      }
    }
    return met;
  }

  private int tossInto(int node, Rng rng) {
    state[node] = base + BEHIND_TOSSED;
    liveArcs.clear();
    (node == behind.getInt(0) ? arcsIntoRoot : arcsIn).drawLive(node, rng, liveArcs);
    int met = WalkPlan.NO_STOP;
    for (int i = 0; i < liveArcs.size() && met == WalkPlan.NO_STOP; i++) {
      met = reachBack(graph.in().neighbor(liveArcs.getInt(i)));
    }
    return met;
  }

  /** Takes a node that reaches the root, and returns the stop node that this proves to reach it. */
  private int reachBack(int node) {
    if (state[node] > base) {
      return state[node] == base + AHEAD ? origin : WalkPlan.NO_STOP;
    }
    state[node] = base + BEHIND;
    behind.add(node);
    return plan.stops().contains(node) ? node : WalkPlan.NO_STOP;
  }

  private int tossOutOf(int node, Rng rng) {
    state[node] = base + AHEAD_TOSSED;
    liveArcs.clear();
    arcsOut.drawLive(node, rng, liveArcs);
    for (int i = 0; i < liveArcs.size(); i++) {
      int head = graph.out().neighbor(liveArcs.getInt(i));
      if (state[head] == base + BEHIND) {
        return origin;
      }
      // A stop node gets its own turn.
      if (state[head] <= base && !plan.stops().contains(head)) {
        state[head] = base + AHEAD;
        ahead.add(head);
      }
    }
    return WalkPlan.NO_STOP;
  }

  private static Probe probe(Adjacency in, Triggering triggering) {
    Rng rng = Rng.of(0, "probe", 0);
    int giants = 0;
    for (int probe = 0; probe < PROBES; probe++) {
      IntArrayList nodes = IntArrayList.of(rng.nextInt(in.nodeCount()));
      IntSet seen = new IntOpenHashSet(nodes);
      for (int next = 0; next < nodes.size() && nodes.size() < GIANT; next++) {
        IntArrayList arcs = new IntArrayList();
        triggering.drawLive(nodes.getInt(next), rng, arcs);
        arcs.intStream().map(in::neighbor).filter(seen::add).forEach(nodes::add);
      }
      giants += nodes.size() >= GIANT ? 1 : 0;
    }
    return new Probe(giants >= 2);
  }
}
