package dev.grapevine.rcm.forward;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.select.NodeHeap;
import dev.grapevine.rcm.model.Campaign;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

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

  /** Chooses at most k boosts from nothing, on about so many worlds in all. */
  public Plan greedy(int[] seeds, int k, double runs) {
    marginals.fade(1, 0.5);
    Plan plan = new Plan(seeds, new int[0]);
    for (int step = 1; step <= BATCHES; step++) {
      plan = step(plan, (int) Math.ceil(OVERSHOOT * k * step / BATCHES), 0, runs / 2 / BATCHES);
    }
    for (int step = BATCHES / 2 - 1; step >= 0; step--) {
      plan = step(plan, k + (int) ((OVERSHOOT - 1) * k * step / (BATCHES / 2)), 0, runs / BATCHES);
    }
    return plan;
  }

  /** Improves a plan of at most k boosts, on about so many worlds in all. */
  public Plan improve(Plan plan, int k, double runs) {
    for (int step = 0; step < STEPS; step++) {
      plan = step(plan, k, 1 + k * (STEPS - 1 - step) / (STEPS * BATCHES), runs / STEPS);
    }
    return plan;
  }

  /** Observes the plan, and moves to one of a given size with at most so many swaps. */
  private Plan step(Plan plan, int size, int swaps, double runs) {
    marginals.observe(plan, contenders, (int) Math.max(runs, FEWEST_RUNS));
    NodeSet before = NodeSet.of(plan.boosts());
    int[] nodes = marginals.leaders(LEADERS_PER_PLACE * (size + BATCHES), OPTIMISM);
    int[] outsiders = Arrays.stream(nodes).filter(node -> !before.contains(node)).toArray();
    int[] kept = best(plan.boosts(), Math.min(plan.boosts().length, size) - swaps, 0);
    NodeSet isKept = NodeSet.of(kept);
    int[] rivals =
        IntStream.concat(
                Arrays.stream(plan.boosts()).filter(node -> !isKept.contains(node)),
                Arrays.stream(best(outsiders, size - kept.length, -1)))
            .toArray();
    int[] chosen =
        IntStream.concat(Arrays.stream(kept), Arrays.stream(best(rivals, size - kept.length, -1)))
            .toArray();
    contenders =
        IntStream.concat(
                Arrays.stream(chosen),
                Arrays.stream(best(nodes, CONTENDERS_PER_PLACE * size + BATCHES, OPTIMISM)))
            .toArray();
    long common = Arrays.stream(chosen).filter(before::contains).count();
    double changed = 1 - (double) common / Math.max(1, Math.max(chosen.length, before.size()));
    marginals.fade(Math.min(0.75, CHANCE_FADING * changed), Math.min(0.5, changed));
    return new Plan(plan.seeds(), chosen);
  }

  /** At most so many of the nodes that seem to gain anything, the best first. */
  private int[] best(int[] nodes, int count, double optimism) {
    // Doubt must not hide the only nodes that gain anything.
    NodeHeap heap =
        new NodeHeap(
            nodes.clone(),
            Arrays.stream(nodes)
                .mapToDouble(
                    node -> Math.max(marginals.of(node, optimism), marginals.of(node, 0) / 8))
                .toArray());
    IntArrayList best = new IntArrayList();
    for (; best.size() < count && !heap.isEmpty() && heap.topKey() > 0; heap.removeTop()) {
      best.add(heap.topNode());
    }
    return best.toIntArray();
  }
}
