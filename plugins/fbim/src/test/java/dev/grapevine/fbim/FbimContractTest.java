package dev.grapevine.fbim;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.SolverContract;
import dev.grapevine.testkit.Worlds;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class FbimContractTest extends SolverContract {
  private static final List<ExactCase> ANY_SIZE = List.of(uneven(Diffusion.IC, 8));

  private static final List<ExactCase> CASES =
      Stream.concat(
              ExactCase.published("fbim").stream(),
              Stream.of(uneven(Diffusion.IC, 3), uneven(Diffusion.LT, 3)))
          .toList();

  @Override
  protected Solver solver() {
    return new FbimSolver();
  }

  @Override
  protected boolean hasFallback() {
    return true;
  }

  @Override
  protected List<ExactCase> casesOfAnySize() {
    return ANY_SIZE;
  }

  @Override
  protected List<ExactCase> cases() {
    return CASES;
  }

  @Override
  protected boolean isFeasible(String algorithm) {
    return !algorithm.equals("im");
  }

  /** Groups of four, one and two nodes, of which the last has no quota. One node has no group. */
  private static ExactCase uneven(Diffusion diffusion, int k) {
    boolean outside = diffusion == Diffusion.IC;
    Instance instance =
        Instance.random(5, 8, 12)
            .with("k", k)
            .with("model", diffusion.name().toLowerCase(Locale.ROOT))
            .with(
                "groups",
                Map.of("big", List.of(0, 1, 2, 3), "one", List.of(4), "free", List.of(5, 6)))
            .with("quotas", Map.of("big", List.of(1, 2), "one", List.of(1, Double.NaN)))
            .with("allow-outside", outside)
            .with("exclude", NodeSet.of(2));
    return ExactCase.enumerate(
        "uneven groups, " + diffusion,
        instance,
        Pick.SEED,
        k,
        seeds -> {
          long big = IntStream.range(0, 4).filter(seeds::contains).count();
          boolean feasible =
              big >= 1
                  && big <= 2
                  && seeds.contains(4)
                  && !seeds.contains(2)
                  && (outside || seeds.size() == big + 1);
          return feasible
              ? Arrays.stream(Worlds.reach(instance.graph(), diffusion, seeds)).sum()
              : Double.NaN;
        });
  }
}
