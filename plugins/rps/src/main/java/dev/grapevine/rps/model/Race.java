package dev.grapevine.rps.model;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * The two campaigns played forwards, a step at a time. One thread reuses it from run to run.
 *
 * <p>The truth soon floods the whole graph, so it is not spread arc by arc. Whenever the rumor is
 * about to take a node, the race asks whether the truth is there already: whether a short enough
 * path leads to it from a seed, through nodes that the rumor has not taken.
 */
public final class Race {
  private final Run run;
  private final Graph graph;
  private final Rumor rumor;
  private final IntToDoubleFunction weight;
  private final RumorModel.Persuasion persuasion;
  private final Marks decided;
  private final Marks isTaken;
  private final IntPredicate blocked;
  private final IntArrayList taken = new IntArrayList();
  private final Marks seen;
  private final IntArrayList queue = new IntArrayList();

  public Race(Run run, Graph graph, Rumor rumor, IntToDoubleFunction weight) {
    this.run = run;
    this.graph = graph;
    this.rumor = rumor;
    this.weight = weight;
    persuasion = rumor.model().forwards(graph);
    decided = new Marks(graph.nodeCount());
    isTaken = new Marks(graph.nodeCount());
    blocked = isTaken::contains;
    seen = new Marks(graph.nodeCount());
  }

  /** The weight that the rumor takes in the world of these random bits, against a campaign. */
  public double loss(long world, Roads campaign) {
    start(world);
    Adjacency out = graph.out();
    double loss = 0;
    for (int step = 1, next = 0; next < taken.size(); step++) {
      for (int levelEnd = taken.size(); next < levelEnd; next++) {
        run.checkpoint();
        int node = taken.getInt(next);
        for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
          int head = out.neighbor(arc);
          if (persuasion.succeeds(world, node, arc)
              && decided.add(head) == 1
              && !truthArrives(campaign, head, step - rumor.handicap())) {
            take(head);
            loss += weight.applyAsDouble(head);
          }
        }
      }
    }
    return loss;
  }

  private void start(long world) {
    persuasion.restart();
    decided.clear();
    isTaken.clear();
    taken.clear();
    Sources sources = rumor.sources();
    for (int i = 0; i < sources.count(); i++) {
      if (sources.starts(sources.node(i), world)) {
        decided.add(sources.node(i));
        take(sources.node(i));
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
    return campaign.seedUnless(node, blocked) >= 0;
  }
}
