package dev.grapevine.rps;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.internal.select.CostGreedy;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import dev.grapevine.engine.simulation.Simulation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Greedy choice on gains from forward simulation (Kempe, Kleinberg and Tardos, 2003), made lazy by
 * {@link LazyGreedy}. Every set is scored on the same runs, so most of the noise in a gain cancels.
 * The first pick simulates every candidate, which makes this the slow baseline that sampling beats.
 */
final class MonteCarloGreedy implements LazyGreedy.Gains {
  private final Run run;
  private final int runs;
  private final Function<int[], Supplier<Simulation.Player>> players;
  private final IntArrayList chosen = new IntArrayList();
  private double value;

  /**
   * Starts from the empty set.
   *
   * @param players for a set of seeds, the players that write its objective as measure 0
   */
  MonteCarloGreedy(Run run, int runs, Function<int[], Supplier<Simulation.Player>> players) {
    this.run = run;
    this.runs = runs;
    this.players = players;
    value = simulate(chosen.toIntArray());
  }

  /** Adds candidates until the constraint is full or none gains anything. */
  List<Pick> choose(Constraint constraint, int[] candidates) {
    double[] ceilings = new double[candidates.length];
    Arrays.fill(ceilings, Double.POSITIVE_INFINITY);
    List<Pick> picks = addAll(constraint.included());
    picks.addAll(
        CostGreedy.extend(run, constraint, constraint.start(), candidates.clone(), ceilings, this));
    return picks;
  }

  /** Adds the given nodes in order, each with its gain over the ones before it. */
  List<Pick> addAll(int[] nodes) {
    List<Pick> picks = new ArrayList<>();
    for (int node : nodes) {
      double before = value;
      add(node);
      picks.add(Pick.seed(node, value - before));
    }
    return picks;
  }

  @Override
  public double gain(int node) {
    int[] seeds = Arrays.copyOf(chosen.elements(), chosen.size() + 1);
    seeds[chosen.size()] = node;
    return simulate(seeds) - value;
  }

  @Override
  public void add(int node) {
    chosen.add(node);
    value = simulate(chosen.toIntArray());
  }

  private double simulate(int[] seeds) {
    return Simulation.play(run, "monte carlo greedy", runs, 1, players.apply(seeds)).get(0).mean();
  }
}
