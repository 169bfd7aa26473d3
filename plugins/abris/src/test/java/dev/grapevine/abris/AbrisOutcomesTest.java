package dev.grapevine.abris;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.internal.ExactOutcomes;
import dev.grapevine.testkit.internal.OutcomeContract;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class AbrisOutcomesTest extends OutcomeContract {
  private static final Groups GROUPS =
      Exact.groups(8, new int[] {5, 6, 7}, new int[] {0, 1, 2, 3, 4, 5});
  private static final NodeSet SEEDS = NodeSet.of(0, 3, 6);
  private static final Instance GROUPED =
      Instance.random(3, 8, 13).with("groups", GROUPS).with("seeds", SEEDS);

  @Override
  protected Solver solver() {
    return new AbrisSolver();
  }

  @Override
  protected List<ExactOutcomes> outcomes() {
    return List.of(
        new ExactOutcomes("disparity", GROUPED.with("gamma", 0.5))
            .spreading(Diffusion.IC, SEEDS, steps -> Exact.objective(8, 0.5, shares(steps))),
        new ExactOutcomes(
                "worst share", GROUPED.with("objective", "worst-share").with("model", "lt"))
            .spreading(Diffusion.LT, SEEDS, steps -> Exact.worstShare(shares(steps))));
  }

  @Override
  protected List<ExactCase> cases() {
    Set<String> names = Set.of("uneven groups, ic", "worst share, lt");
    return new AbrisContractTest()
        .cases().stream().filter(one -> names.contains(one.name())).toList();
  }

  @Override
  protected double totalOf(Answer answer) {
    return answer.metrics().get("spread");
  }

  @Test
  void aNegativeValueGetsABoundAndNoRatio() {
    Answer answer = certify(GROUPED.with("seeds", NodeSet.of(7)).with("gamma", 1000));
    assertThat(answer.objective().upper()).isNegative();
    assertThat(answer.optimumUpperBound()).isPresent();
    assertThat(answer.certifiedRatio()).isEmpty();
    assertThat(answer.notes()).anyMatch(note -> note.contains("no ratio"));
  }

  private static double[] shares(int[] steps) {
    return Exact.shares(
        GROUPS,
        Arrays.stream(steps).mapToDouble(step -> step == ExactOutcomes.NEVER ? 0 : 1).toArray());
  }
}
