package dev.grapevine.fbim;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.select.Constraint;
import java.util.function.ToDoubleFunction;

/** What the quotas cost: plain greedy runs on the same samples as a selection that keeps them. */
final class PriceOfFairness {
  static final String METRIC = "priceOfFairness";

  private final MaxCoverage plain;

  PriceOfFairness(Problem problem, Run run) {
    plain = new MaxCoverage(run, problem.graph().nodeCount(), budget(problem));
  }

  /** The problem's constraint without its quotas. */
  static Constraint budget(Problem problem) {
    NodeSet excluded = problem.get(Common.EXCLUDE);
    int candidates = problem.graph().nodeCount() - excluded.size();
    int k = Math.min(problem.find(Planning.K).orElse(candidates), candidates);
    return Planning.refine(problem, Constraint.budget(k, excluded));
  }

  /** Adds the metric to a candidate, given what a greedy is worth on the samples that chose it. */
  Candidate addTo(Candidate candidate, ToDoubleFunction<MaxCoverage> valueOfGreedy) {
    double unconstrained = valueOfGreedy.applyAsDouble(plain);
    // Rounding must not leave a price where both selections hit the same number of samples.
    double price = Math.rint((1 - candidate.fitted() / unconstrained) * 1e9) / 1e9 + 0.0;
    return candidate.describedBy((answer, check) -> answer.withMetric(METRIC, price));
  }
}
