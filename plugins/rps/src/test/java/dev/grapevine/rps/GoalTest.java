package dev.grapevine.rps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.testkit.Instance;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GoalTest {
  /** The rumor takes 4, 1 and 0.5 nodes by the three ways, and a seed guards only one of them. */
  private static final Instance THREE_WAYS =
      Instance.of("s a 0.8", "a a1 1", "a a2 1", "a a3 1", "a a4 1", "s b 0.5", "b b1 1", "s c 0.5")
          .with("rumor", List.of("s"));

  @ParameterizedTest
  @CsvSource({"60%, 1", "82%, 2", "96%, 3", "100%, 3"})
  void aPercentageIsOfTheBaseline(String goal, int fewest) {
    Answer answer = THREE_WAYS.with("goal", goal).solve(new RpsSolver());

    assertThat(answer.selection()).hasSize(fewest);
    assertThat(answer.metrics()).containsEntry("fewestPossible", (double) fewest);
    assertThat(answer.metrics().get("baseline")).isCloseTo(5.5, within(0.1));
    assertThat(answer.objective().lower()).isGreaterThanOrEqualTo(answer.metrics().get("goal"));
  }
}
