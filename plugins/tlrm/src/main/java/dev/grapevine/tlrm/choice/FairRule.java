package dev.grapevine.tlrm.choice;

import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.tlrm.report.GroupReport;

/**
 * Puts off a rule's stop, a few times, while fresh samples say that the fairness goal is missed.
 */
public final class FairRule implements StoppingRule {
  private static final int MOST_DELAYS = 2;

  private final StoppingRule rule;
  private final double alpha;
  private int delays;

  public FairRule(StoppingRule rule, double alpha) {
    this.rule = rule;
    this.alpha = alpha;
  }

  @Override
  public Step next(Progress progress) {
    Step step = rule.next(progress);
    boolean missed =
        progress.answer().metrics().getOrDefault(GroupReport.FAIRNESS_SCORE, 1.0) < alpha;
    if (missed
        && step instanceof Step.Stop stop
        && stop.reason() != StopReason.SAMPLE_LIMIT
        && delays++ < MOST_DELAYS) {
      return new Step.Draw(
          2.0 * progress.chooseSize(),
          Math.max(2.0 * progress.chooseSize(), (double) progress.checkSize()));
    }
    return step;
  }
}
