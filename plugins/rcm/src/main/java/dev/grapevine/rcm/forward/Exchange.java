package dev.grapevine.rcm.forward;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.internal.select.CostGreedy;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.NodeHeap;
import dev.grapevine.rcm.model.Campaign;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses boosts for given seeds by their {@link Marginals}: greedy in batches, and then swaps of
 * the weakest for the strongest outsiders. The gain is not submodular, so this has no guarantee.
 * Boosts also strengthen each other, so greedy first takes more than the budget and then drops
 * some.
 */
public final class Exchange {
  /** A step changes at most this part of the budget. */
  private static final int BATCHES = 8;

  private static final int STEPS = 16;
  private static final double OVERSHOOT = 1.5;
  private static final int CONTENDERS_PER_PLACE = 2;
  private static final int LEADERS_PER_PLACE = 8;

  /** A node contends if it would be good with this many standard errors more. */
  private static final double OPTIMISM = 2;

  private static final int FEWEST_RUNS = 4;

  /** Chances depend on the selection far more than what a node then corrects, and fade faster. */
  private static final double CHANCE_FADING = 4;

  private final Marginals marginals;
  private int[] contenders = {};

  public Exchange(Run run, Graph graph, Campaign campaign) {
    marginals = new Marginals(run, graph, campaign);
  }

  /** Chooses boosts from nothing, on about so many worlds in all. */
  public Plan greedy(int[] seeds, Constraint budget, double runs) {
    marginals.fade(1, 0.5);
    Plan plan = new Plan(seeds, budget.included());
    double room = Room.of(budget).budget();
    for (int step = 1; step <= BATCHES; step++) {
      plan =
          step(
              plan,
              budget,
              roundUp(budget, OVERSHOOT * room * step / BATCHES),
              0,
              runs / 2 / BATCHES);
    }
    for (int step = BATCHES / 2 - 1; step >= 0; step--) {
      plan =
          step(
              plan,
              budget,
              room + (OVERSHOOT - 1) * room * step / (BATCHES / 2),
              0,
              runs / BATCHES);
    }
    return plan;
  }

  /** Improves a feasible plan, on about so many worlds in all. */
  public Plan improve(Plan plan, Constraint budget, double runs) {
    double room = Room.of(budget).budget();
    for (int step = 0; step < STEPS; step++) {
      int swaps = 1 + plan.boosts().length * (STEPS - 1 - step) / (STEPS * BATCHES);
      plan = step(plan, budget, room, swaps, runs / STEPS);
    }
    return plan;
  }

  private static double roundUp(Constraint budget, double amount) {
    return budget.hasCosts() ? amount : Math.ceil(amount);
  }

  /**
   * Observes the plan, and moves to one with at most so many swaps.
   *
   * @param room what its boosts may cost, beside the included ones
   */
  private Plan step(Plan plan, Constraint budget, double room, int swaps, double runs) {
    marginals.observe(plan, contenders, (int) Math.max(runs, FEWEST_RUNS));
    NodeSet before = NodeSet.of(plan.boosts());
    NodeSet included = NodeSet.of(budget.included());
    int size =
        (int)
            (budget.hasCosts()
                ? Math.min(OVERSHOOT * budget.k(), 2.0 * before.size() + BATCHES)
                : room);
    int[] nodes =
        Arrays.stream(marginals.leaders(LEADERS_PER_PLACE * (size + BATCHES), OPTIMISM))
            .filter(node -> budget.allows(node) && !included.contains(node))
            .toArray();
    int[] outsiders = Arrays.stream(nodes).filter(node -> !before.contains(node)).toArray();
    int[] own = Arrays.stream(plan.boosts()).filter(node -> !included.contains(node)).toArray();
    int[] fitting = best(own, budget, room, 0);
    int[] kept =
        Arrays.copyOf(
            fitting, Math.max(0, Math.min(fitting.length, Math.min(own.length, size) - swaps)));
    NodeSet isKept = NodeSet.of(kept);
    double left = room - Arrays.stream(kept).mapToDouble(budget::cost).sum();
    int[] rivals =
        IntStream.concat(
                Arrays.stream(own).filter(node -> !isKept.contains(node)),
                Arrays.stream(best(outsiders, budget, left, -1)))
            .toArray();
    int[] chosen =
        Stream.of(budget.included(), kept, best(rivals, budget, left, -1))
            .flatMapToInt(Arrays::stream)
            .toArray();
    contenders =
        IntStream.concat(
                Arrays.stream(chosen),
                Arrays.stream(best(nodes, budget, Double.POSITIVE_INFINITY, OPTIMISM))
                    .limit((long) CONTENDERS_PER_PLACE * size + BATCHES))
            .toArray();
    long common = Arrays.stream(chosen).filter(before::contains).count();
    double changed = 1 - (double) common / Math.max(1, Math.max(chosen.length, before.size()));
    marginals.fade(Math.min(0.75, CHANCE_FADING * changed), Math.min(0.5, changed));
    return new Plan(plan.seeds(), chosen);
  }

  /** The nodes that seem to gain anything, the best for its cost first, as far as they fit. */
  private int[] best(int[] nodes, Constraint budget, double room, double optimism) {
    // Doubt must not hide the only nodes that gain anything.
    NodeHeap heap =
        new NodeHeap(
            nodes.clone(),
            Arrays.stream(nodes)
                .mapToDouble(
                    node ->
                        Math.max(marginals.of(node, optimism), marginals.of(node, 0) / 8)
                            / CostGreedy.divisor(budget, node))
                .toArray());
    IntArrayList best = new IntArrayList();
    for (; !heap.isEmpty() && heap.topKey() > 0; heap.removeTop()) {
      if (budget.cost(heap.topNode()) <= room) {
        room -= budget.cost(heap.topNode());
        best.add(heap.topNode());
      }
    }
    return best.toIntArray();
  }
}
