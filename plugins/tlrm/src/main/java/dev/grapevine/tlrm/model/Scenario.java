package dev.grapevine.tlrm.model;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Reach;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.internal.victims.Rumor;
import dev.grapevine.engine.internal.victims.Weights;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.Tcic;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** A rumor and what it puts at stake. */
public record Scenario(Graph graph, Tcic tcic, Rumor rumor, Weights losses, Strata strata) {
  /**
   * Reads the problem.
   *
   * @throws InputException if the options contradict each other
   */
  public static Scenario of(Problem problem, Run run) {
    Graph graph = problem.graph();
    NodeSet sources = problem.get(Options.RUMOR);
    if (sources.isEmpty()) {
      throw InputException.invalid(
          Options.RUMOR, "--rumor names no node; give at least one source");
    }
    if (problem.get(Options.DIAGNOSE) && !problem.has(Options.GROUPS)) {
      throw InputException.invalid(Options.DIAGNOSE, "--diagnose explains groups; add --groups");
    }
    Weights losses = Losses.of(problem, run);
    Groups groups = problem.find(Options.GROUPS).orElseGet(() -> new Groups(0, Map.of()));
    Rumor rumor = Rumor.from(sources, Diffusion.IC);
    if (groups.count() > 0) {

      long ungrouped =
          IntStream.range(0, graph.nodeCount()).filter(node -> groups.countOf(node) == 0).count();
      if (ungrouped > 0) {
        run.note(
            String.format(
                Locale.ROOT,
                "--groups has no group for %,d of the nodes; their losses count, but in no group's share.",
                ungrouped));
      }
    }
    return new Scenario(
        graph,
        TimingOptions.read(problem, run),
        rumor,
        losses,
        new Strata(run, graph, rumor, groups, losses));
  }

  /** The loss of all nodes that the rumor can reach. It costs a pass over the graph. */
  public double atStake(Run run) {
    return Arrays.stream(Reach.beyond(run, graph, rumor.certain())).mapToDouble(losses::of).sum();
  }

  /** Whether an allowed node has a path of positive probability to a node that is at risk. */
  public boolean canBeHelped(Run run, Constraint budget) {
    if (Outbreak.mayReach(run, graph, rumor, node -> losses.of(node) > 0 && budget.allows(node))) {
      return true;
    }
    Adjacency in = graph.in();
    IntArrayList helpers =
        IntArrayList.wrap(
            Arrays.stream(Reach.beyond(run, graph, rumor.certain()))
                .filter(node -> losses.of(node) > 0)
                .toArray());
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
        if (in.probability(node, arc) > 0 && !seen.get(tail) && !rumor.certain().contains(tail)) {
          seen.set(tail);
          helpers.add(tail);
        }
      }
    }
    return false;
  }
}
