package dev.grapevine.engine.loop;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.StopReason;

/** Where a solve stands after a check. */
public record Progress(long chooseSize, long checkSize, Candidate candidate, Answer answer) {
  /** How far sampling lifts the bound on the optimum, in the objective's units. */
  double boundMargin() {
    return candidate.optimum().map(bound -> bound.upper() - bound.onSample()).orElse(0.0);
  }

  /** How far sampling lowers the bound on the objective. */
  public double checkMargin() {
    return answer.objective().estimate() - answer.objective().lower();
  }

  /** How much better the selection looked on the samples that chose it. */
  public double overfit() {
    return Math.max(0, candidate.fitted() - answer.objective().estimate());
  }

  /**
   * Whether no number of samples would certify a ratio. It gives the selection and the bound the
   * benefit of half their margins, which is over two standard errors each, and of all the
   * overfitting. A rule must ask this before it says {@link StopReason#CONVERGED}.
   */
  public boolean isOutOfReach(double ratio) {
    double value = answer.objective().estimate() + checkMargin() / 2 + overfit();
    return candidate
        .optimum()
        .map(bound -> value < ratio * (bound.onSample() - boundMargin() / 2))
        .orElse(true);
  }

  /** What margins are measured against: the size of the optimum, or else of the objective. */
  public double magnitude() {
    Interval objective = answer.objective();
    double top = answer.optimumUpperBound().orElse(objective.upper());
    return Math.max(Math.abs(top), Math.abs(objective.lower()));
  }
}
