package dev.grapevine.fbim;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import java.util.stream.IntStream;

/** What the paper's rules share: both pools double until a test passes or a cap is reached. */
abstract class PaperRule implements StoppingRule {
  /** What greedy guarantees on a matroid. */
  static final double HALF = 0.5;

  /** No answer is final before this, so that a toy problem gets its obvious answer. */
  private static final long FEWEST_DRAWS = 1 << 13;

  final int nodeCount;
  final double epsilon;
  final double delta;

  /** The logarithm of n choose k. */
  final double logSets;

  PaperRule(Problem problem, int k) {
    nodeCount = problem.graph().nodeCount();
    epsilon = epsilon(problem);
    delta = problem.delta();
    logSets = IntStream.range(0, k).mapToDouble(i -> Math.log((nodeCount - i) / (i + 1.0))).sum();
  }

  static double epsilon(Problem problem) {
    return StoppingRule.epsilon(problem, HALF);
  }

  /** The pool size at which the paper stops whatever its test says. */
  abstract double cap();

  /** Whether the paper's test passes. Both pools have the same size. */
  abstract boolean passes(Progress progress);

  @Override
  public final Step next(Progress progress) {
    long size = progress.chooseSize();
    return size >= FEWEST_DRAWS && (size >= cap() || passes(progress))
        ? new Step.Stop(StopReason.COMPLETED)
        : new Step.Draw(2.0 * size, 2.0 * size);
  }

  /** How many samples of a pool of this round stand for a spread. */
  final double samples(Progress progress, double spread) {
    return spread / nodeCount * progress.chooseSize();
  }
}
