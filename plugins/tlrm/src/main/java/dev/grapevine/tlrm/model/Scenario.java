package dev.grapevine.tlrm.model;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.diffusion.Reach;
import dev.grapevine.engine.select.Constraint;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A rumor and what it puts at stake.
 *
 * @param exposed the nodes that the rumor reaches with positive probability, its sources aside
 * @param losses by node, and 0 for those that are not exposed
 */
public record Scenario(Graph graph, Tcic tcic, int[] exposed, double[] losses, Strata strata) {
  /**
   * Reads the problem.
   *
   * @throws InputException if the options contradict each other
   */
  public static Scenario of(Problem problem, Run run) {
    Graph graph = problem.graph();
    if (problem.get(Options.RUMOR).isEmpty()) {
      throw InputException.invalid(
          Options.RUMOR, "--rumor names no node; give at least one source");
    }
    if (problem.get(Options.DIAGNOSE) && !problem.has(Options.GROUPS)) {
      throw InputException.invalid(Options.DIAGNOSE, "--diagnose explains groups; add --groups");
    }
    Tcic tcic =
        new Tcic(
            problem.get(Options.RUMOR),
            problem.get(Options.TRUTH_DELAY),
            problem.get(Options.WINDOW));
    double[] given = Losses.of(problem, run);
    int[] exposed = Reach.beyond(run, graph, tcic.sources());
    Arrays.sort(exposed);
    double[] losses = new double[given.length];
    for (int node : exposed) {
      losses[node] = given[node];
    }
    Groups groups =
        problem.find(Options.GROUPS).orElseGet(() -> new Groups(graph.nodeCount(), Map.of()));
    long ungrouped =
        IntStream.range(0, losses.length).filter(node -> groups.countOf(node) == 0).count();
    if (groups.count() > 0 && ungrouped > 0) {
      run.note(
          String.format(
              Locale.ROOT,
              "--groups has no group for %,d of the nodes; their losses count, but in no group's share.",
              ungrouped));
    }
    return new Scenario(graph, tcic, exposed, losses, new Strata(groups, exposed, losses));
  }

  /**
   * Whether an allowed node has a path of positive probability to a node with something to lose.
   */
  public boolean canBeHelped(Run run, Constraint budget) {
    Adjacency in = graph.in();
    IntArrayList helpers =
        IntArrayList.wrap(Arrays.stream(exposed).filter(node -> losses[node] > 0).toArray());
    BitSet seen = new BitSet();
    helpers.forEach((int node) -> seen.set(node));
    for (int next = 0; next < helpers.size(); next++) {
      run.checkpoint();
      int node = helpers.getInt(next);
      if (budget.allows(node)) {
        return true;
      }
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        int tail = in.neighbor(arc);
        if (in.probability(node, arc) > 0 && !seen.get(tail) && !tcic.sources().contains(tail)) {
          seen.set(tail);
          helpers.add(tail);
        }
      }
    }
    return false;
  }
}
