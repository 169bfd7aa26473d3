package dev.grapevine.rcm;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.internal.simulation.Wavefront;
import dev.grapevine.engine.simulation.Adoptions;
import dev.grapevine.engine.simulation.Simulation;
import dev.grapevine.rcm.model.Boost;
import dev.grapevine.rcm.model.Infection;
import dev.grapevine.rcm.model.Options;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Scores seeds and boosts by forward simulation. A run spreads the truth from each seed and then
 * turns on each boost, with one coin for each arc, so a gain is measured in the same world as its
 * baseline.
 */
final class Evaluation implements Simulation.Player {
  private final Run run;
  private final Graph graph;
  private final NodeSet infected;
  private final Boost boost;
  private final int[] seeds;
  private final int[] boosted;

  /** When each node's boost is turned on, or -1. */
  private final int[] turn;

  private final boolean[] isActive;
  private final IntArrayList active = new IntArrayList();

  /**
   * By turn, whether the truth has crossed a boost-only arc to the node and waits for its boost.
   */
  private final boolean[] waits;

  private Evaluation(
      Run run, Graph graph, NodeSet infected, Boost boost, int[] seeds, int[] boosted) {
    this.run = run;
    this.graph = graph;
    this.infected = infected;
    this.boost = boost;
    this.seeds = seeds;
    this.boosted = boosted;
    turn = new int[graph.nodeCount()];
    Arrays.fill(turn, -1);
    for (int i = 0; i < boosted.length; i++) {
      turn[boosted[i]] = i;
    }
    isActive = new boolean[graph.nodeCount()];
    waits = new boolean[boosted.length];
  }

  /** The gain of the boosts for the problem {@code boost}, and else the total corrected. */
  static Answer of(Problem problem, Run run) {
    Infection rumor = Infection.of(problem, run);
    int[] seeds = Common.seedsAgainst(problem, rumor.sources());
    int[] boosted = problem.find(Options.BOOSTED).orElse(NodeSet.EMPTY).toArray();
    NodeSet infected = rumor.infected();
    Boost boost = Boost.of(problem, run);
    boolean isGain = isGain(problem);
    Supplier<Evaluation> players =
        () -> new Evaluation(run, problem.graph(), infected, boost, seeds, boosted);
    Adoptions.record(
        problem, run, node -> infected.contains(node) ? 1 : 0, () -> players.get().tracer(isGain));
    int count = seeds.length + boosted.length;
    List<Moments> measures =
        Simulation.play(run, "evaluate", problem.runs(), count + 3, players::get);
    List<Pick> picks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double gain = measures.get(i).mean();
      picks.add(
          i < seeds.length
              ? Pick.seed(seeds[i], gain)
              : new Pick(boosted[i - seeds.length], Pick.BOOST, gain));
    }
    double seeded = (double) Arrays.stream(seeds).filter(infected::contains).count();
    Answer answer =
        isGain
            ? Simulation.answer(
                problem,
                picks.subList(seeds.length, count),
                measures.get(count + 1),
                0,
                boosted.length == 0 ? 0 : infected.size() - seeded)
            : Simulation.answer(problem, picks, measures.get(count + 2), seeded, infected.size());
    return isGain || boosted.length > 0
        ? answer.withMetric("baseline", measures.get(count).mean())
        : answer;
  }

  /** Whether the objective is what the boosts add. Seeds that come alone are scored themselves. */
  static boolean isGain(Problem problem) {
    return problem.get(Options.PROBLEM).equals("boost")
        && (problem.has(Options.PROBLEM) || problem.has(Options.BOOSTED));
  }

  /** Measures what each seed and boost adds, and then the baseline, the gain and the total. */
  @Override
  public void play(Rng rng, double[] measures) {
    while (!active.isEmpty()) {
      isActive[active.popInt()] = false;
    }
    Arrays.fill(waits, false);
    long world = rng.nextLong();
    int count = seeds.length + boosted.length;
    for (int i = 0; i < seeds.length; i++) {
      measures[i] = spread(seeds[i], -1, world);
      measures[count] += measures[i];
    }
    for (int i = 0; i < boosted.length; i++) {
      measures[seeds.length + i] = waits[i] ? spread(boosted[i], i, world) : 0;
      measures[count + 1] += measures[seeds.length + i];
    }
    measures[count + 2] = measures[count] + measures[count + 1];
  }

  /** Spreads from a node with the boosts up to a turn, and counts the nodes newly corrected. */
  private int spread(int start, int now, long world) {
    Adjacency out = graph.out();
    int corrected = 0;
    int next = active.size();
    for (activate(start); next < active.size(); next++) {
      run.checkpoint();
      int node = active.getInt(next);
      corrected += infected.contains(node) ? 1 : 0;
      for (int arc = out.begin(node), end = out.end(node); arc < end; arc++) {
        int head = out.neighbor(arc);
        double coin = coin(world, arc);
        if (coin < out.probability(node, arc)) {
          activate(head);
        } else if (turn[head] >= 0 && !isActive[head] && coin < boostedProbability(node, head)) {
          waits[turn[head]] = true;
          if (turn[head] <= now) {
            activate(head);
          }
        }
      }
    }
    return corrected;
  }

  /**
   * Plays the same worlds step by step. Where only boosts are scored, the seeds stay without them.
   */
  private Adoptions.Player tracer(boolean isGain) {
    Wavefront wavefront = new Wavefront(run, graph);
    return (rng, without, with) -> {
      long world = rng.nextLong();
      if (isGain) {
        wavefront.spread(
            seeds, (tail, arc) -> coin(world, arc) < graph.out().probability(tail, arc), without);
      }
      wavefront.spread(seeds, (tail, arc) -> carriesWithBoosts(coin(world, arc), tail, arc), with);
    };
  }

  private boolean carriesWithBoosts(double coin, int tail, int arc) {
    int head = graph.out().neighbor(arc);
    return coin < graph.out().probability(tail, arc)
        || (turn[head] >= 0 && coin < boostedProbability(tail, head));
  }

  private static double coin(long world, int arc) {
    return Rng.unit(Rng.hash(world, arc));
  }

  private double boostedProbability(int tail, int head) {
    return boost.probability(graph.in(), head, graph.in().find(head, tail));
  }

  private void activate(int node) {
    if (!isActive[node]) {
      isActive[node] = true;
      active.add(node);
    }
  }
}
