package dev.grapevine.tlrm;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.tlrm.choice.RumorSearch;
import java.util.function.Supplier;

/**
 * The stopping rule of Algorithm 3: double both pools until equations 12 and 13 prove 1 - 1/e -
 * epsilon for the seeds of plain greedy. Empty samples are counted here, so the rumor's spread
 * needs no estimate and the paper's factors for that error are 1.
 */
final class FwsRule implements StoppingRule {
  /** With no root saved in this many draws, there is no ratio to wait for. */
  private static final long HOPELESS_DRAWS = 1 << 24;

  private final Supplier<RumorSearch.Counts> plainCounts;
  private final double goal;
  private final double logRisk;

  FwsRule(Problem problem, Supplier<RumorSearch.Counts> plainCounts) {
    this.plainCounts = plainCounts;
    goal = StoppingRule.greedyRatio() - StoppingRule.epsilon(problem, StoppingRule.greedyRatio());
    int doublings = Long.numberOfTrailingZeros(Grid.LARGEST / Grid.SMALLEST) + 1;
    logRisk = Math.log(3 * doublings / problem.delta());
  }

  @Override
  public Step next(Progress progress) {
    RumorSearch.Counts counts = plainCounts.get();
    double a = logRisk;
    double upper =
        Math.pow(Math.sqrt(counts.fitted() / StoppingRule.greedyRatio() + a) + Math.sqrt(a), 2);
    double lower =
        Math.pow(Math.max(0, Math.sqrt(counts.checked() + 25 * a / 36) - Math.sqrt(a)), 2) - a / 36;
    if (lower >= goal * upper) {
      return new Step.Stop(StopReason.COMPLETED);
    }
    return lower <= 0 && progress.checkSize() >= HOPELESS_DRAWS
        ? new Step.Stop(StopReason.SAMPLE_LIMIT)
        : new Step.Draw(2.0 * progress.chooseSize(), 2.0 * progress.checkSize());
  }
}
