package dev.grapevine.abris;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.SolverContract;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

class AbrisContractTest extends SolverContract {
  private static final List<ExactCase> CASES =
      Stream.concat(
              ExactCase.published("abris").stream().map(AbrisContractTest::ofThreeSeeds),
              Stream.of(uneven(Diffusion.IC, 0.5), uneven(Diffusion.LT, 1.5)))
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
  protected List<ExactCase> cases() {
    return CASES;
  }

  /** The published cases list smaller sets too, which are not feasible here. */
  private static ExactCase ofThreeSeeds(ExactCase exact) {
    Map<Set<ExactCase.Choice>, Double> values = new LinkedHashMap<>(exact.values());
    values.keySet().removeIf(seeds -> seeds.size() != 3);
    return new ExactCase(exact.name(), exact.instance(), values);
  }

  /** Groups of one, three and five nodes, which overlap and leave a node out. */
  private static ExactCase uneven(Diffusion diffusion, double gamma) {
    Groups groups = Exact.groups(8, new int[] {6}, new int[] {0, 4, 5}, new int[] {0, 1, 2, 3, 4});
    String model = diffusion.name().toLowerCase(Locale.ROOT);
    Instance instance =
        Instance.random(3, 8, 13)
            .with("k", 3)
            .with("model", model)
            .with("gamma", gamma)
            .with("groups", groups)
            .with("exclude", NodeSet.of(1));
    return ExactCase.enumerate(
        "uneven groups, " + model,
        instance,
        Pick.SEED,
        3,
        seeds ->
            seeds.size() != 3 || seeds.contains(1)
                ? Double.NaN
                : Exact.objective(
                    8, gamma, Exact.shares(instance.graph(), diffusion, groups, seeds)));
  }
}
