package dev.grapevine.tlrm.choice;

import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.tlrm.fairness.FairnessCertificate;
import dev.grapevine.tlrm.report.FairnessGoal;

/**
 * Puts off a rule's stop, a few times: to choose again while fresh samples say that the fairness
 * goal is missed, and once to check again where that is likely to prove it met.
 */
public final class FairRule implements StoppingRule {
  private static final int MOST_DELAYS = 2;

  private final StoppingRule rule;
  private final FairnessGoal goal;
  private final FairnessCertificate fairness;
  private int delays;
  private boolean proofTried;

  public FairRule(StoppingRule rule, FairnessGoal goal, FairnessCertificate fairness) {
    this.rule = rule;
    this.goal = goal;
    this.fairness = fairness;
  }

  @Override
  public Step next(Progress progress) {
    Step step = rule.next(progress);
    if (!(step instanceof Step.Stop stop) || stop.reason() == StopReason.SAMPLE_LIMIT) {
      return step;
    }
    FairnessGoal.Verdict verdict = goal.verdict(progress.answer());
    if (verdict == FairnessGoal.Verdict.MISSED && delays++ < MOST_DELAYS) {
      return new Step.Draw(
          2.0 * progress.chooseSize(),
          Math.max(2.0 * progress.chooseSize(), (double) progress.checkSize()));
    }
    if (verdict == FairnessGoal.Verdict.LIKELY && !proofTried && fairness.planProof(goal.alpha())) {
      proofTried = true;
      // Only a larger check is made at all.
      return new Step.Draw((double) progress.chooseSize(), progress.checkSize() + 1.0);
    }
    return step;
  }
}
