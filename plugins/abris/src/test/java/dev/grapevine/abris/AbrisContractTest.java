package dev.grapevine.abris;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.SolverContract;
import dev.grapevine.testkit.internal.ExactSize;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

class AbrisContractTest extends SolverContract implements ExactSize {
  private static final Graph GRAPH = Instance.random(3, 8, 13).graph();

  /** Groups of one, three and five nodes, which overlap and leave a node out. */
  private static final Groups GROUPS =
      Exact.groups(8, new int[] {6}, new int[] {0, 4, 5}, new int[] {0, 1, 2, 3, 4});

  private static final List<ExactCase> ANY_SIZE =
      List.of(
          anySize(
              "disparity",
              uneven(GRAPH, Diffusion.LT).with("gamma", 0.2),
              shares -> Exact.objective(8, 0.2, shares)),
          anySize(
              "worst share",
              uneven(GRAPH, Diffusion.LT).with("objective", "worst-share"),
              Exact::worstShare));

  private static final List<ExactCase> CASES =
      Stream.concat(
              ExactCase.published("abris").stream().map(AbrisContractTest::ofThreeSeeds),
              Stream.of(
                  disparity("uneven groups, ic", GRAPH, Diffusion.IC, 0.5),
                  disparity("uneven groups, lt", GRAPH, Diffusion.LT, 1.5),
                  disparity("unlikely arcs, ic", Exact.weakened(GRAPH), Diffusion.IC, 0.3),
                  worstShare("ic", GRAPH, Diffusion.IC),
                  worstShare("lt", GRAPH, Diffusion.LT),
                  worstShare("unlikely arcs, lt", Exact.weakened(GRAPH), Diffusion.LT)))
          .toList();

  @Override
  protected Solver solver() {
    return new AbrisSolver();
  }

  @Override
  protected boolean hasFallback() {
    return true;
  }

  @Override
  protected Problem.Builder hurried(Problem.Builder problem) {
    return problem.targetRatio(0.7);
  }

  @Override
  protected List<ExactCase> casesOfAnySize() {
    return ANY_SIZE;
  }

  @Override
  protected List<ExactCase> cases() {
    return CASES;
  }

  /** The published cases list smaller sets too, which are not feasible here. */
  private static ExactCase ofThreeSeeds(ExactCase exact) {
    Map<Set<ExactCase.Choice>, Double> values = new LinkedHashMap<>(exact.values());
    values.keySet().removeIf(seeds -> seeds.size() != 3);
    return new ExactCase(exact.name(), exact.instance(), values);
  }

  private static ExactCase disparity(String name, Graph graph, Diffusion diffusion, double gamma) {
    Instance instance = uneven(graph, diffusion).with("gamma", gamma);
    return enumerate(name, instance, diffusion, shares -> Exact.objective(8, gamma, shares));
  }

  private static ExactCase worstShare(String name, Graph graph, Diffusion diffusion) {
    Instance instance = uneven(graph, diffusion).with("objective", "worst-share");
    return enumerate("worst share, " + name, instance, diffusion, Exact::worstShare);
  }

  private static Instance uneven(Graph graph, Diffusion diffusion) {
    return Instance.of(graph)
        .with("k", 3)
        .with("model", diffusion.name().toLowerCase(Locale.ROOT))
        .with("groups", GROUPS)
        .with("exclude", NodeSet.of(1));
  }

  private static ExactCase anySize(
      String name, Instance instance, ToDoubleFunction<double[]> objective) {
    return ExactCase.enumerate(
        name,
        instance,
        Pick.SEED,
        8,
        seeds ->
            seeds.contains(1)
                ? Double.NaN
                : objective.applyAsDouble(Exact.shares(GRAPH, Diffusion.LT, GROUPS, seeds)));
  }

  private static ExactCase enumerate(
      String name, Instance instance, Diffusion diffusion, ToDoubleFunction<double[]> objective) {
    return ExactCase.enumerate(
        name,
        instance,
        Pick.SEED,
        3,
        seeds ->
            seeds.size() != 3 || seeds.contains(1)
                ? Double.NaN
                : objective.applyAsDouble(
                    Exact.shares(instance.graph(), diffusion, GROUPS, seeds)));
  }
}
