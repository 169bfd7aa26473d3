package dev.grapevine.tlrm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.SolverContract;
import dev.grapevine.testkit.internal.ProvedMetrics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TlrmContractTest extends SolverContract implements ProvedMetrics {
  private static final List<ExactShares> WITH_GROUPS =
      List.of(unevenGroups(), equalGroups(), hardGroup(), ownDelaysAndWindows());

  private static final ExactShares ANY_SIZE = anySize();
  private static final List<ExactCase> CASES =
      Stream.concat(
              ExactCase.published("tlrm").stream(), WITH_GROUPS.stream().map(ExactShares::exact))
          .toList();

  @Override
  protected boolean hasFallback() {
    return true;
  }

  @Override
  protected Solver solver() {
    return new TlrmSolver();
  }

  @Override
  protected List<ExactCase> casesOfAnySize() {
    return List.of(ANY_SIZE.exact());
  }

  @Override
  protected List<ExactCase> cases() {
    return CASES;
  }

  @Override
  public Optional<String> metricFault(ExactCase exact, Answer answer) {
    // Under a goal, the bounds on fairness are for the size of the answer.
    if (answer.metrics().containsKey("fewestPossible")) {
      return Optional.empty();
    }
    return Stream.concat(WITH_GROUPS.stream(), Stream.of(ANY_SIZE))
        .filter(shares -> exact.name().startsWith(shares.exact().name()))
        .findAny()
        .flatMap(shares -> shares.within(exact).fault(answer));
  }

  /** A bound that is far from the truth could never be caught in a wrong one. */
  @Test
  void theBoundsOnFairnessAreTight() {
    for (ExactShares shares : List.of(equalGroups(), hardGroup())) {
      Answer answer = shares.exact().instance().solve(solver());
      assertThat(answer.metrics().get("worstShareLower"))
          .isCloseTo(shares.worstShare(answer), within(0.08));
      assertThat(answer.metrics().get("bestWorstShareUpper"))
          .isCloseTo(shares.best(), within(0.08));
    }
  }

  /** The light group gets victims of its own, which must not leak into the objective's bounds. */
  private static ExactShares unevenGroups() {
    return ExactShares.of(
        "uneven losses and groups",
        Instance.of("s a 0.7", "s b 0.6", "a c 0.8", "b c 0.5", "b d 0.4", "c e 0.9", "d e 0.6")
            .with("k", 2)
            .with("truth-delay", 1)
            .with("window", 1)
            .with("alpha", 0.2)
            .with("weights", new NodeTable(new double[] {3, 9, 0.5, 20, 0.02, 4}))
            .with("groups", Map.of("heavy", List.of("a", "b", "c"), "light", List.of("d"))));
  }

  /** The best seed gives all groups one share, so the choosing pool bounds that with no gap. */
  private static ExactShares equalGroups() {
    return ExactShares.of(
        "equal shares",
        Instance.of("s a 0.9", "s b 0.5", "s c 0.05", "t a 0.8", "t b 0.8", "t c 0.8")
            .with("k", 1)
            .with("truth-delay", 1)
            .with("exclude", List.of("a", "b", "c"))
            .with("groups", Map.of("A", List.of("a"), "B", List.of("b"), "C", List.of("c"))));
  }

  /** No seed does much for the rare group, and only a pool by the groups' weights shows that. */
  private static ExactShares hardGroup() {
    return ExactShares.of(
        "a rare group that is hard to help",
        Instance.of("s a 0.9", "a b 0.8", "s x 0.01", "s y 0.002", "t x 0.6", "t y 0.3", "s u 0.1")
            .with("k", 2)
            .with("truth-delay", 1)
            .with("exclude", List.of("x", "y"))
            .with("groups", Map.of("easy", List.of("a", "b"), "hard", List.of("x", "y"))));
  }

  private static ExactShares anySize() {
    return ExactShares.of(
        "three ways in",
        Instance.of("s a 0.7", "s b 0.6", "s e 0.5", "a c 0.8", "b c 0.5", "b d 0.4")
            .with("k", 5)
            .with("truth-delay", 1)
            .with("alpha", 0.01)
            .with("weights", Map.of("a", 9, "b", 2, "e", 7, "c", 5))
            .with("groups", Map.of("near", List.of("a", "b", "e"), "far", List.of("c", "d"))));
  }

  private static ExactShares ownDelaysAndWindows() {
    return ExactShares.of(
        "delays by arc and windows by node",
        Instance.of("s a 0.8", "s b 0.7", "t a 0.9", "a c 0.8", "b c 0.6", "c d 0.9", "t d 0.7")
            .with("k", 1)
            .with("alpha", 0.1)
            .with("delay-column", new float[] {1, 2, 1, 1, 3, 2, 4})
            .with("fixed-delays", true)
            .with("windows", Map.of("a", 1, "c", 2))
            .with("groups", Map.of("near", List.of("a", "b"), "far", List.of("c", "d"))));
  }
}
