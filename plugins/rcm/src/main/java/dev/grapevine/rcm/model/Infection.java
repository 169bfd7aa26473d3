package dev.grapevine.rcm.model;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.simulation.Cascade;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A rumor that has stopped spreading.
 *
 * @param infected the nodes that count when the truth reaches them
 * @param sources where it started, if that is known; they never count and are never chosen
 */
public record Infection(NodeSet infected, NodeSet sources) {
  /** The infected as the user lists them, or as one cascade from the instance seed leaves them. */
  public static Infection of(Problem problem, Run run) {
    Graph graph = problem.graph();
    if (!problem.has(Common.RUMOR)) {
      return new Infection(
          problem.find(Options.INFECTED).orElseGet(() -> NodeSet.where(graph, node -> true)),
          NodeSet.EMPTY);
    }
    if (problem.has(Options.INFECTED)) {
      throw InputException.invalid(
          Common.RUMOR, "--rumor draws the infected, and --infected lists them; give only one");
    }
    NodeSet sources = problem.get(Common.RUMOR);
    Cascade cascade = new Cascade(run, graph, Diffusion.IC);
    Rng rng = problem.instanceRng("rumor");
    for (int source : sources.toArray()) {
      cascade.seed(source, rng);
    }
    int[] infected =
        IntStream.range(0, cascade.size())
            .map(cascade::node)
            .filter(node -> !sources.contains(node))
            .toArray();
    run.note(
        String.format(
            Locale.ROOT,
            "One cascade of the rumor infected %,d of the nodes, besides its sources;"
                + " --instance-seed draws another.",
            infected.length));
    return new Infection(NodeSet.of(infected), sources);
  }

  /** The expected number of infected nodes that seeds reach with no boost. */
  public Influence corrected() {
    return new Influence(Diffusion.IC, Roots.among(infected.toArray()));
  }

  /** The nodes that may be neither seeded nor boosted. */
  public NodeSet barred(Problem problem) {
    return sources.union(problem.get(Common.EXCLUDE));
  }
}
