package dev.grapevine.engine.coverage;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Grid;
import java.util.stream.IntStream;

/**
 * The stopping rule of IMM (Tang, Shi and Xiao, "Influence maximization in near-linear time",
 * 2015). It halves a guess of the optimum until greedy's coverage confirms it, then draws a number
 * of samples that makes greedy reach 1 - 1/e - epsilon with probability 1 - delta. The expected
 * cost is O((k log n + log(1/delta)) (n + m) / epsilon²).
 *
 * <p>The paper's last pool has a size that depends on its own samples, which its proof overlooks
 * (Chen, 2018). Sizes here lie on the {@link Grid}, and a union over the grid repairs that.
 */
public final class ImmRule implements StoppingRule {
  private final double scale;
  private final double slack;
  private final double guessDraws;
  private final double finalDraws;
  private double guess;
  private double needed = Double.NaN;

  /** For a search of k nodes, whose objective is at most {@code scale}. */
  public ImmRule(Problem problem, int k, double scale) {
    this.scale = scale;
    double ratio = StoppingRule.greedyRatio();
    double epsilon = StoppingRule.epsilon(problem, ratio);
    int n = problem.graph().nodeCount();
    double logSets = IntStream.range(0, k).mapToDouble(i -> Math.log((n - i) / (i + 1.0))).sum();
    double logRisk = Math.log(2 * Grid.POSITIONS / problem.delta());
    slack = Math.sqrt(2) * epsilon;
    guessDraws = (2 + 2 * slack / 3) * (logSets + logRisk) * scale / (slack * slack);
    double alpha = Math.sqrt(logRisk + Math.log(2));
    double beta = Math.sqrt(ratio * (logSets + logRisk + Math.log(2)));
    finalDraws = 2 * scale * Math.pow((ratio * alpha + beta) / epsilon, 2);
    guess = scale / 2;
  }

  @Override
  public Step next(Progress progress) {
    double size = (double) progress.chooseSize();
    double fitted = Math.min(progress.candidate().fitted(), scale);
    while (Double.isNaN(needed) && size >= guessDraws / guess) {
      if (fitted >= (1 + slack) * guess) {
        needed = finalDraws * (1 + slack) / fitted;
      }
      guess /= 2;
    }
    if (size >= needed) {
      return new Step.Stop(StopReason.COMPLETED);
    }
    // Steps of at most four keep answers streaming on the way to a large size.
    double next = Math.min(4 * size, Double.isNaN(needed) ? guessDraws / guess : needed);
    return new Step.Draw(next, Math.max((double) progress.checkSize(), next / 2));
  }
}
