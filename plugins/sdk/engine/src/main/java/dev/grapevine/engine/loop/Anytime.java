package dev.grapevine.engine.loop;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.internal.bounds.CheckRisks;
import dev.grapevine.engine.internal.limits.FirstAnswer;
import dev.grapevine.engine.sampling.Grid;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Alternates between choosing a selection and checking it, until a rule says stop. An answer that
 * {@link Answer#isOptimal} meets every rule, and is only checked until its value is known.
 *
 * <p>All answers of a solve hold together with probability 1 - delta. Half of delta goes to the
 * bounds on the optimum, in equal parts for every size of the {@link Grid}, visited or not. The
 * other half goes to the checks, as {@link CheckRisks} says. Each check draws a pool of its own
 * after its selection and size are fixed, so nothing that came before can bias it.
 */
public final class Anytime {
  /** A bound on the optimum is reported by itself if it has fallen to this part of the last. */
  private static final double WORTH_REPORTING = 0.98;

  private Anytime() {}

  /** Reports each answer but the last, and returns that with its stop reason. */
  public static Answer solve(Problem problem, Run run, Search search, StoppingRule rule) {
    double optimumRisk = problem.delta() / 2 / Grid.POSITIONS;
    OptionalDouble optimum = OptionalDouble.empty();
    long chooseSize = Grid.atLeast((double) search.firstSize());
    long checkSize = chooseSize;
    Candidate candidate = search.choose(new Round(chooseSize, optimumRisk));
    FirstAnswer first = FirstAnswer.of(run);
    first.prefer(candidate);
    CheckRisks risks = new CheckRisks(problem.delta() / 2);
    boolean mayBeLast = false;
    for (int number = 1; ; number++) {
      Check check = new Check(run, number, checkSize, risks.next(mayBeLast));
      Answer answer = candidate.scorer().apply(check);
      if (candidate.optimum().isPresent()) {
        double bound = candidate.optimum().get().upper();
        optimum = OptionalDouble.of(Math.min(bound, optimum.orElse(bound)));
        answer = answer.withOptimumUpperBound(optimum.getAsDouble());
      }

      if (first.isSubstituted()) {
        run.report(capped(answer));
        run.checkpoint();
      }
      Progress progress = new Progress(chooseSize, checkSize, candidate, answer);
      Step step = answer.isOptimal() ? OptimalRule.next(progress) : rule.next(progress);
      if (step instanceof Step.Stop stop) {
        return capped(answer).withStopReason(stop.reason());
      }
      Step.Draw draw = (Step.Draw) step;
      long nextChoose = Math.max(chooseSize, Grid.atLeast(draw.chooseSize()));
      long nextCheck = Grid.atLeast(draw.checkSize());
      if (nextChoose == chooseSize && nextCheck <= checkSize) {
        return capped(answer).withStopReason(StopReason.SAMPLE_LIMIT);
      }
      run.report(capped(answer));
      if (nextChoose > chooseSize) {
        chooseSize = nextChoose;
        candidate = search.choose(new Round(chooseSize, optimumRisk));
        // A limit may come during the check, and the new bound holds for the old selection too.
        tightened(answer, candidate).ifPresent(run::report);
      }
      checkSize = nextCheck;
      mayBeLast = mayBeLast(problem, answer, candidate);
    }
  }

  private static Optional<Answer> tightened(Answer answer, Candidate next) {
    return next.optimum()
        .map(Candidate.Bound::upper)
        .filter(bound -> bound < WORTH_REPORTING * answer.optimumUpperBound().orElse(0))
        .map(bound -> capped(answer.withOptimumUpperBound(bound)));
  }

  /** No feasible selection beats the optimum. Rules see the plain margins, which they forecast. */
  private static Answer capped(Answer answer) {
    Interval plain = answer.objective();
    double most = Math.min(plain.upper(), answer.optimumUpperBound().orElse(plain.upper()));
    return answer.withObjective(
        new Interval(plain.estimate(), plain.lower(), Math.max(most, plain.estimate())));
  }

  /** Whether the new bound would certify a value between the last one and how the new one looks. */
  private static boolean mayBeLast(Problem problem, Answer last, Candidate next) {
    double known = last.objective().estimate();
    double hoped = Math.max(known, (known + next.fitted()) / 2);
    double target = CheckRisks.likelyTarget(problem);
    return next.optimum().filter(bound -> hoped >= target * bound.upper()).isPresent();
  }
}
