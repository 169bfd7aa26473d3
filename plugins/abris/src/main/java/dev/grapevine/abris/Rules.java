package dev.grapevine.abris;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;

/** Fits the engine's stopping rules to a {@link FairSearch}. */
final class Rules {
  /** The strata together hold about this many samples at most, or so many for each node. */
  private static final long MOST_DRAWS = 1 << 24;

  private static final long MOST_DRAWS_PER_NODE = 256;

  /** Rounds of fewer visits than this all take about as long, so {@code auto} hurries past them. */
  private static final double SHORT_ROUND = 1 << 22;

  /** Past this many visits it only doubles the samples, so a time limit wastes less work. */
  private static final double LONG_ROUND = 1 << 25;

  /** A round bounds the optimum on its new samples, so these should be at least half of all. */
  private static final double LEAST_GROWTH = 2;

  /** No answer is given up before the strata have this many samples each. */
  private static final long FEWEST_DRAWS = 1 << 12;

  private final Problem problem;
  private final FairSearch search;
  private final double mostDraws;

  Rules(Problem problem, FairSearch search) {
    this.problem = problem;
    this.search = search;
    mostDraws =
        (double) Math.max(MOST_DRAWS, MOST_DRAWS_PER_NODE * problem.graph().nodeCount())
            / search.strata();
  }

  /** Margins grow with gamma and work with the number of groups, so the pools need a cap. */
  StoppingRule capped(StoppingRule rule) {
    return progress -> {
      Step step = rule.next(progress);
      return step instanceof Step.Draw draw
          ? new Step.Draw(
              Math.min(draw.chooseSize(), mostDraws), Math.min(draw.checkSize(), mostDraws))
          : step;
    };
  }

  /** The rule of the baselines. */
  StoppingRule untilPrecise() {
    return doubling(StoppingRule.precise(problem));
  }

  /** The paper's sample sizes, unless the user named a target ratio in their place. */
  StoppingRule doublingIfTargeted(PaperRule rule) {
    return problem.targetRatio().isPresent() ? doubling(rule) : rule;
  }

  private static StoppingRule doubling(StoppingRule rule) {
    return progress -> {
      Step step = rule.next(progress);
      return step instanceof Step.Draw draw && draw.chooseSize() > progress.chooseSize()
          ? new Step.Draw(
              Math.max(draw.chooseSize(), LEAST_GROWTH * progress.chooseSize()), draw.checkSize())
          : step;
    };
  }

  /** The rule of {@code auto}. */
  StoppingRule untilTarget() {
    StoppingRule target = StoppingRule.target(problem);
    return progress -> {
      Step step = isNearZero(progress) ? nearZero(progress, target) : target.next(progress);
      if (!(step instanceof Step.Draw draw) || draw.chooseSize() <= progress.chooseSize()) {
        return step;
      }
      double wanted = draw.chooseSize() / progress.chooseSize();
      double least = search.work() < SHORT_ROUND ? 4 : LEAST_GROWTH;
      double most = Math.max(least, LONG_ROUND / search.work());
      double factor = Math.max(least, Math.min(most, wanted)) / wanted;
      return new Step.Draw(
          factor * draw.chooseSize(),
          Math.max((double) progress.checkSize(), factor * draw.checkSize()));
    };
  }

  /**
   * An objective near zero never gets a small margin relative to itself, so where there is no
   * ratio, margins are held against plain greedy's spread.
   */
  private boolean isNearZero(Progress progress) {
    double precision = (1 - problem.targetRatio().orElse(0.9)) / 5;
    return progress.answer().certifiedRatio().isEmpty()
        && progress.chooseSize() >= FEWEST_DRAWS
        && Math.max(progress.checkMargin(), progress.overfit()) < precision * search.widestValue();
  }

  private Step nearZero(Progress progress, StoppingRule target) {
    double ratio = StoppingRule.targetRatio(problem);
    Interval value = progress.answer().objective();
    if (progress.isOutOfReach(ratio) || value.upper() < 0) {
      return new Step.Stop(StopReason.CONVERGED);
    }
    double leastMargin = progress.checkMargin() * Math.sqrt(progress.checkSize() / mostDraws);
    return leastMargin > (1 - ratio) * (value.estimate() + progress.checkMargin() / 2)
        ? new Step.Stop(StopReason.SAMPLE_LIMIT)
        : target.next(progress);
  }
}
