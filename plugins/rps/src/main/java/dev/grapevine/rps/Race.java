package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.simulation.Adoptions;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntPredicate;

/**
 * The two campaigns played forwards, a step at a time. It shares no random draw with the samplers.
 * One thread reuses it from run to run.
 *
 * <p>The truth soon floods the whole graph, so it is not spread arc by arc. Whenever the rumor is
 * about to take a node, the race asks whether the truth is there already: whether a short enough
 * path leads to it from a seed, through nodes that the rumor has not taken.
 */
final class Race {
  private final Run run;
  private final Graph graph;
  private final Eil eil;

  /** Under linear threshold, the weight of each node's believing neighbors. */
  private final double[] pressure;

  private final IntArrayList pressed = new IntArrayList();
  private final Marks decided;
  private final Marks isTaken;
  private final IntPredicate blocked;
  private final IntArrayList taken = new IntArrayList();
  private final Marks seen;
  private final IntArrayList queue = new IntArrayList();

  Race(Run run, Eil eil) {
    this.run = run;
    this.eil = eil;
    graph = eil.graph();
    pressure = new double[eil.rumor().diffusion() == Diffusion.LT ? graph.nodeCount() : 0];
    decided = new Marks(graph.nodeCount());
    isTaken = new Marks(graph.nodeCount());
    blocked = isTaken::contains;
    seen = new Marks(graph.nodeCount());
  }

  /** The weight that the rumor takes in the world of these random bits, against a campaign. */
  double loss(long world, Roads campaign) {
    return loss(world, campaign, (node, step) -> {});
  }

  /** The same, and logs each node that it takes. */
  double loss(long world, Roads campaign, Adoptions.Log log) {
    start(world);
    Adjacency out = graph.out();
    double loss = 0;
    for (int step = 1, next = 0; next < taken.size(); step++) {
      for (int levelEnd = taken.size(); next < levelEnd; next++) {
        run.checkpoint();
        int node = taken.getInt(next);
        for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
          int head = out.neighbor(arc);
          if (persuades(world, node, arc)
              && decided.add(head) == 1
              && !truthArrives(campaign, head, step - eil.handicap())) {
            take(head);
            log.adopts(head, step);
            loss += eil.weights().of(head);
          }
        }
      }
    }
    return loss;
  }

  /** A race asks once for an arc, and races in one world get the same luck. */
  private boolean persuades(long world, int tail, int arc) {
    float probability = graph.out().probability(tail, arc);
    if (eil.rumor().diffusion() == Diffusion.IC) {
      return Rng.unit(Rng.hash(world, arc)) < probability;
    }
    int head = graph.out().neighbor(arc);
    if (pressure[head] == 0) {
      pressed.add(head);
    }
    pressure[head] += probability;
    return pressure[head] > Rng.unit(Rng.hash(world, head));
  }

  private void start(long world) {
    while (!pressed.isEmpty()) {
      pressure[pressed.popInt()] = 0;
    }
    decided.clear();
    isTaken.clear();
    taken.clear();
    for (int source : eil.rumor().sources()) {
      if (eil.rumor().startsAt(source, world)) {
        decided.add(source);
        take(source);
      }
    }
  }

  private void take(int node) {
    isTaken.add(node);
    taken.add(node);
  }

  private boolean truthArrives(Roads campaign, int target, int deadline) {
    Adjacency in = graph.in();
    seen.clear();
    queue.clear();
    if (isWayIn(campaign, target, deadline)) {
      return true;
    }
    for (int by = deadline - 1, next = 0; next < queue.size(); by--) {
      for (int levelEnd = queue.size(); next < levelEnd; next++) {
        run.checkpoint();
        int node = queue.getInt(next);
        for (int arc = in.begin(node), end = in.end(node); arc < end; arc++) {
          if (isWayIn(campaign, in.neighbor(arc), by)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /**
   * Whether the node's own road gets the truth there in time. Queues it if a detour still might.
   */
  private boolean isWayIn(Roads campaign, int node, int by) {
    if (campaign.length(node) > by || isTaken.contains(node) || seen.add(node) == 0) {
      return false;
    }
    queue.add(node);
    return campaign.seedUnless(node, blocked) != Roads.NONE;
  }
}
