package dev.grapevine.tlrm.report;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.tlrm.model.Strata;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The goal that the worst share reach alpha times the best, and what an answer says about it. */
public record FairnessGoal(GroupReport report, Strata strata, double alpha) {
  private static final String SCORE = "fairnessScore";
  private static final String CERTIFIED = "certifiedFairness";

  /** How an answer stands to the goal. */
  public enum Verdict {
    PROVED,
    LIKELY,
    MISSED,

    /** Fairness is off, or no selection was found that helps every group. */
    NONE
  }

  /**
   * Adds the estimates and the bounds, and says in words whether the goal is met.
   *
   * @param rivals the shares of other selections, on the same samples
   * @param lower a bound on the worst share, as {@code upper} is one on the best worst share
   */
  public Answer judge(
      Answer answer, List<Share> shares, List<List<Share>> rivals, double lower, double upper) {
    if (strata.atRisk().length == 0) {
      return answer;
    }
    double worst = report.worstShare(shares);
    double best = rivals.stream().mapToDouble(report::worstShare).reduce(worst, Math::max);
    Answer measured =
        answer
            .withMetric("bestWorstShare", best)
            .withMetric(SCORE, worst / best)
            .withMetric("worstShareLower", lower)
            .withMetric("bestWorstShareUpper", upper)
            .withMetric(CERTIFIED, Math.min(1, lower / upper));
    if (alpha == 0) {
      return measured;
    }
    // Bounds are rounded outwards, so that the sentence is true too.
    String bounds =
        String.format(
            Locale.ROOT,
            "every group avoids at least %.1f%% of its loss, and no selection gives every group more than %.1f%%",
            Math.floor(1000 * lower) / 10,
            Math.ceil(1000 * upper) / 10);
    int group = report.worstGroup(shares);
    String sentence =
        switch (verdict(measured)) {
          case PROVED ->
              String.format(
                  Locale.ROOT, "The fairness goal of %s is proved met: %s.", alpha, bounds);
          case LIKELY ->
              String.format(
                  Locale.ROOT,
                  "The fairness goal of %s is likely met: the worst share is about %.1f%%, and the best one found is %.1f%%. It is proved only that %s.",
                  alpha,
                  100 * worst,
                  100 * best,
                  bounds);
          case MISSED ->
              String.format(
                  Locale.ROOT,
                  "The fairness goal is missed: group '%s' avoids %.1f%% of its loss (give or take %.1f points), and the goal is %.1f%%, or %s of the best worst share found.",
                  strata.groups().name(group),
                  100 * worst,
                  100 * shares.get(group).margin(),
                  100 * alpha * best,
                  alpha);
          case NONE ->
              Arrays.stream(strata.atRisk()).anyMatch(one -> shares.get(one).loss() == 0)
                  ? "The fairness goal asks for nothing while a share counts as 0 for every selection. Leave that group out of --groups to be fair among the others."
                  : "No selection was found that helps every group, so the fairness goal asks for nothing. A larger -k or fewer groups would give it a meaning.";
        };
    return measured
        .withNote(sentence)
        .withNote(
            "The optimum is bounded without the fairness goal, so the certified ratio includes the price of fairness.");
  }

  /** The verdict on an answer that was {@link #judge judged}. */
  public Verdict verdict(Answer answer) {
    Double score = answer.metrics().get(SCORE);
    if (alpha == 0 || score == null) {
      return Verdict.NONE;
    }
    if (answer.metrics().getOrDefault(CERTIFIED, 0.0) >= alpha) {
      return Verdict.PROVED;
    }
    return score >= alpha ? Verdict.LIKELY : Verdict.MISSED;
  }
}
