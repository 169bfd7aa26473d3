package dev.grapevine.fbim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.internal.ExactOutcomes;
import dev.grapevine.testkit.internal.OutcomeContract;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FbimOutcomesTest extends OutcomeContract {
  private static final Instance GROUPED =
      Instance.random(5, 8, 12)
          .with("groups", Map.of("big", List.of(0, 1, 2, 3), "small", List.of(4, 5, 6)))
          .with("quotas", Map.of("big", List.of(1, 2), "small", List.of(1, 1)));

  @Override
  protected Solver solver() {
    return new FbimSolver();
  }

  @Override
  protected List<ExactOutcomes> outcomes() {
    NodeSet seeds = NodeSet.of(1, 4);
    return List.of(
        new ExactOutcomes("two groups", GROUPED.with("seeds", seeds))
            .spreading(Diffusion.IC, seeds));
  }

  @Test
  void aListThatBreaksAQuotaIsNoted() {
    Answer answer = certify(GROUPED.with("seeds", NodeSet.of(4, 5)));
    assertThat(answer.notes()).anyMatch(note -> note.contains("breaks 2 of the quotas"));
    assertThat(answer.optimumUpperBound()).isPresent();
  }
}
