package dev.grapevine.fbim;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.internal.limits.Fallback;
import dev.grapevine.engine.internal.planning.PlannedAnswers;
import dev.grapevine.engine.select.Constraint;
import java.util.function.Supplier;

/**
 * The answers for a limit that comes before the first report: the most arcs out, within the quotas.
 */
record QuotaFallback(Problem problem, Run run) {
  /** For quotas that are known. The baseline ignores them here too, and gets no certificate. */
  Fallback under(Quotas quotas, Constraint constraint) {
    Graph graph = problem.graph();
    boolean blind = problem.algorithm().equals("im");
    return new Fallback(
        () -> Baselines.byDegree(graph, blind ? PriceOfFairness.budget(problem) : constraint),
        picks -> {
          Answer bounded = Fallback.upTo(graph.nodeCount(), picks);
          return quotas.describe(
              blind ? quotas.withBreaches(Answer.of(picks, bounded.objective())) : bounded,
              new double[quotas.groups().count()]);
        });
  }

  /**
   * For communities that are still being found. Unfinished ones are many and small, so they may not
   * admit the quotas; then there is no feasible answer until Louvain has ended, however late.
   */
  Answer underUnfinished(Supplier<Quotas> soFar) {
    try {
      return answer(soFar.get())
          .withNote(
              "The search for communities was cut short; the quotas hold for those found so far.");
    } catch (InputException tooEarly) {
      return answer(Quotas.of(problem, run));
    }
  }

  /** For quotas whose table of members is still to be attached. */
  Answer answer(Quotas quotas) {
    Constraint constraint = quotas.constraint(problem, run);
    TargetGroups.attachMembership(problem, run, quotas.groups());
    return PlannedAnswers.early(problem, constraint, within -> under(quotas, within).get());
  }
}
