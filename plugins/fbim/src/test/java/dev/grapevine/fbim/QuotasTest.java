package dev.grapevine.fbim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.Range;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.Instance;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuotasTest {
  private static final FbimSolver SOLVER = new FbimSolver();
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** The hubs a and b are in x, and reach everything but g. The node h is in no group. */
  private static final Instance STARS =
      Instance.of("a c 1", "a d 1", "a e 1", "b f 1", "b h 1", "g c 0")
          .with(
              "groups",
              Map.of("x", List.of("a", "b", "c"), "y", List.of("d", "e"), "z", List.of("f", "g")))
          .with("k", 2);

  @Test
  void reportsQuotasSeedsAndThePriceOfFairness() {
    Instance instance =
        STARS.with("quotas", Map.of("x", List.of(0, 2), "z", List.of(1, Double.NaN)));
    Answer answer = instance.solve(SOLVER);

    assertThat(instance.names(answer.selection())).first().isEqualTo("a");
    assertThat(answer.groups()).extracting(GroupOutcome::selected).containsExactly(1, 0, 1);
    assertThat(answer.groups())
        .extracting(GroupOutcome::metrics)
        .containsExactly(Map.of("least", 0.0, "most", 2.0), Map.of(), Map.of("least", 1.0));
    assertThat(answer.groups().get(0).value()).isCloseTo(2, within(0.15));
    assertThat(answer.metrics().get("coverageRatio")).isEqualTo(1);
    assertThat(answer.metrics().get("priceOfFairness")).isCloseTo(1 - 5.0 / 7, within(0.02));
  }

  @Test
  void seedsComeFromOutsideOnlyWhenAllowed() {
    Instance instance = STARS.with("quotas", Map.of("y", List.of(1, 2)));

    assertThat(instance.names(instance.solve(SOLVER).selection()))
        .containsExactlyInAnyOrder("d", "e");
    assertThat(instance.names(instance.with("allow-outside", true).solve(SOLVER).selection()))
        .contains("a");
  }

  @Test
  void theBaselineBreaksQuotasAndSaysSo() {
    Instance instance = STARS.with("quota", new Range(0, 1));
    Answer answer = instance.solve(SOLVER, "im");

    assertThat(instance.names(answer.selection())).containsExactly("a", "b");
    assertThat(answer.certifiedRatio()).isEmpty();
    assertThat(answer.metrics())
        .containsEntry("coverageRatio", 0.0)
        .containsEntry("brokenQuotas", 1.0);
  }

  @Test
  void evaluationListsTheBrokenQuotas() {
    List<Pick> seeds =
        Arrays.stream(STARS.nodes(List.of("a", "b", "g", "h")).toArray())
            .mapToObj(node -> Pick.seed(node, 0))
            .toList();
    Answer answer = STARS.with("quota", new Range(1, 1)).evaluate(SOLVER, seeds);

    assertThat(answer.objective().estimate()).isEqualTo(8);
    assertThat(answer.groups()).extracting(GroupOutcome::value).containsExactly(3.0, 2.0, 2.0);
    assertThat(answer.tables().get(0).rows())
        .containsExactly(List.of("x", "1..1", "2"), List.of("y", "1..1", "0"));
    assertThat(answer.notes())
        .satisfiesExactly(
            note -> assertThat(note).contains("--allow-outside"),
            note -> assertThat(note).contains("breaks 2 of the quotas"));
    assertThat(answer.metrics().get("coverageRatio")).isEqualTo(1 / 3.0);
  }

  @Test
  void upperQuotasBelowTheBudgetGiveFewerSeedsAndANote() {
    Answer answer = STARS.with("quota", new Range(1, 1)).with("k", 5).solve(SOLVER);

    assertThat(answer.selection()).hasSize(3);
    assertThat(answer.notes()).singleElement().asString().contains("only 3 seeds", "k = 5");
    assertThat(STARS.with("quota", new Range(0, 0)).solve(SOLVER).selection()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0.07, 0.29, 100, 7..29",
    "0.005, 0.05, 16, 1..1",
    "0, 0.05, 19, 0..0",
    "0.1, Infinity, 11, 2.."
  })
  void sharesRoundInwardsButNeverBelowTheLeast(double least, double most, int size, String quota) {
    Problem problem =
        Problem.on(STARS.graph()).set(Options.QUOTA_SHARE, new Range(least, most)).build();
    Groups groups = new Groups(size, Map.of("x", IntStream.range(0, size).toArray()));

    assertThat(Quota.read(problem, Options.QUOTA_SHARE, groups).get(0).orElseThrow())
        .hasToString(quota);
  }

  @Test
  void refusesWhatCannotBeMet() {
    assertRefused(STARS.with("quota", new Range(1, NONE)), "sum to 3, but k is 2");
    assertRefused(STARS.with("quota", new Range(2, 1)), "a least of 2, above its most of 1");
    assertRefused(STARS.with("quota-share", new Range(0.5, 0.1)), "least 0.5 above the most 0.1");
    assertRefused(
        STARS.with("quota", new Range(3, 3)), "'y' needs at least 3 seeds, but has only 2 nodes;");
    assertRefused(
        STARS.with("quotas", Map.of("y", List.of(2, 2))).with("exclude", List.of("d")),
        "'y' needs at least 2 seeds, but has only 1 nodes after --exclude");
  }

  @Test
  void refusesMalformedGroupsAndQuotas() {
    Instance valid = STARS.with("quota", new Range(0, 1));
    assertRefused(STARS, "no quota is given");
    assertRefused(STARS.with("quota", new Range(0.5, 1)), "--quota-share");
    assertRefused(
        STARS.with("quotas", Map.of("w", List.of(0, 1))),
        "unknown group 'w'; the 3 groups are x, y, z");
    assertRefused(valid.with("quota-share", new Range(0, 1)), "--quota and --quota-share both");
    assertRefused(valid.with("communities", "louvain"), "--groups and --communities both");
    assertRefused(
        Instance.of("a b 1").with("k", 1).with("quota", new Range(0, 1)), "no groups are given");
    assertRefused(
        valid.with("groups", Map.of("x", List.of("a", "b"), "y", List.of("b"))),
        "node 'b' is in the groups 'x' and 'y'");
  }

  private static void assertRefused(Instance instance, String message) {
    Execution execution = Execution.of(SOLVER, instance.problem(SOLVER).build()).build();
    assertThatThrownBy(execution::solve)
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
    assertThat(execution.usage().samples()).isZero();
  }
}
