package dev.grapevine.engine.host.internal;

import dev.grapevine.api.Family;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.host.Execution;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Evaluates a list, and certifies it against the bound on the optimum of the family's default
 * solve. Half of delta goes to that solve. The other half goes to the evaluation, or in equal parts
 * to a first one and to a longer one that may replace it.
 */
public final class Certification {
  /** With a margin of its own, a list that is as good as the solve's then certifies over 0.9. */
  private static final double DEFAULT_TARGET = 0.93;

  /** Ends the solve, and then the longer evaluation, where the user gave no limit. */
  private static final Duration DEFAULT_LIMIT = Duration.ofSeconds(30);

  private static final Duration NO_LIMIT = Duration.ofDays(36_500);

  /** If the margin of the evaluation costs more of the ratio than this, more runs are played. */
  private static final double TOLERATED_MARGIN = 0.025;

  private static final double AIMED_MARGIN = 0.015;
  private static final double MOST_GROWTH = 100;

  private final Stages stages;
  private final Problem problem;
  private final Optional<Duration> timeLimit;
  private final boolean mayAddRuns;
  private Optional<StopReason> cutShortBy = Optional.empty();

  private Certification(
      Stages stages, Problem problem, Optional<Duration> timeLimit, boolean mayAddRuns) {
    this.stages = stages;
    this.problem = problem;
    this.timeLimit = timeLimit;
    this.mayAddRuns = mayAddRuns;
  }

  /**
   * Checks what needs no graph.
   *
   * @throws InputException if the family cannot be certified
   */
  public static void check(Family family) {
    Comparison.requireSize(family);
  }

  /**
   * The evaluation, with a bound on the optimum and the metric {@code bestFound}.
   *
   * @param problem with the parameters of both an evaluation and a solve, and the solve's target
   * @param timeLimit for all that follows the first evaluation
   * @param mayAddRuns whether it may play more than the problem's runs, for a higher lower end
   */
  public static Stages.Outcome certify(
      Stages stages, Problem problem, Optional<Duration> timeLimit, boolean mayAddRuns) {
    check(stages.solver().family());
    Problem evaluated =
        stages.solver() instanceof Certifiable family ? family.toEvaluate(problem) : problem;
    return new Certification(stages, evaluated, timeLimit, mayAddRuns).run();
  }

  private Stages.Outcome run() {
    Problem first = problem.toBuilder().delta(problem.delta() / (mayAddRuns ? 4 : 2)).build();
    Stages.Outcome listed = stages.evaluate(first);
    Comparison comparison = new Comparison(stages.solver(), problem, listed.answer());
    long start = System.nanoTime();
    Answer best = solve(comparison.problem(), listed.answer().objective().lower());
    double bound =
        best.optimumUpperBound().stream()
            .filter(Double::isFinite)
            .findAny()
            .orElseThrow(this::noBound);
    boolean same = choices(best).equals(choices(listed.answer()));
    boolean hasTime = cutShortBy.isEmpty() || (timeLimit.isEmpty() && isLate());
    if (mayAddRuns && hasTime && !(same && best.isOptimal())) {
      Duration left =
          timeLimit.map(limit -> limit.minusNanos(System.nanoTime() - start)).orElse(DEFAULT_LIMIT);
      listed = withMoreRuns(first, listed, bound, left);
    }
    Answer answer = same ? withBoundsOf(best, listed.answer()) : listed.answer();
    if (comparison.includesList()) {
      answer = within(answer, answer.objective().lower(), bound);
    }
    answer =
        answer.withOptimumUpperBound(bound).withMetric("bestFound", best.objective().estimate());
    return new Stages.Outcome(explained(answer, comparison), listed.usage());
  }

  private Answer solve(Problem compared, double listed) {
    Problem.Builder solved = compared.toBuilder().delta(problem.delta() / 2);
    boolean targeted = problem.targetRatio().isPresent() || problem.epsilon().isPresent();
    EnoughBound enough = new EnoughBound(DEFAULT_TARGET, listed);
    Consumer<Answer> stopIfEnough =
        answer -> {
          if (!targeted && enough.isReachedBy(answer, stages.current().usage().samples())) {
            stages.current().cancel();
          }
        };
    Execution.Builder execution =
        stages
            .prepare((targeted ? solved : solved.targetRatio(DEFAULT_TARGET)).build())
            .timeLimit(timeLimit.orElse(targeted ? NO_LIMIT : DEFAULT_LIMIT))
            .listener(stopIfEnough);
    Answer best = stages.start(execution).solve();
    cutShortBy = limitOf(best);
    return best;
  }

  /**
   * Rare large cascades make a wide margin. The new runs are independent of what called for them.
   */
  private Stages.Outcome withMoreRuns(
      Problem first, Stages.Outcome listed, double bound, Duration left) {
    Interval value = listed.answer().objective();
    double margin = (value.estimate() - value.lower()) / Math.max(bound, value.estimate());
    if (!(value.estimate() > 0 && margin > TOLERATED_MARGIN)) {
      return listed;
    }
    double growth = Math.min(MOST_GROWTH, Math.ceil(Math.pow(margin / AIMED_MARGIN, 2)));
    Execution longer =
        stages.start(
            stages
                .prepare(first.toBuilder().runs((int) (growth * first.runs())).build())
                .randomSeed(Rng.hash(stages.randomSeed(), 1))
                .timeLimit(left.isNegative() ? Duration.ZERO : left));
    // A limit ends only an execution that has an answer.
    longer.report(listed.answer());
    Answer answer = longer.evaluate();
    Optional<StopReason> limit = limitOf(answer);
    cutShortBy = limit.or(() -> cutShortBy);
    return limit.isPresent() ? listed : new Stages.Outcome(answer, longer.usage());
  }

  /** The limit that ended a stage. A solve that {@link EnoughBound} cancelled met none. */
  private Optional<StopReason> limitOf(Answer answer) {
    return stages.isCancelled()
        ? Optional.of(StopReason.CANCELLED)
        : answer
            .stopReason()
            .filter(List.of(StopReason.TIME_LIMIT, StopReason.MEMORY_LIMIT)::contains);
  }

  private boolean isLate() {
    return cutShortBy.equals(Optional.of(StopReason.TIME_LIMIT));
  }

  private Answer explained(Answer answer, Comparison comparison) {
    answer = answer.withMetric("spent", comparison.spent().orElse(Double.NaN));
    for (String note : comparison.notes()) {
      answer = answer.withNote(note);
    }
    if (answer.certifiedRatio().isEmpty()) {
      answer = answer.withNote("There is no ratio, as the list's value may be negative.");
    }
    if (isLate()) {
      answer = answer.withNote("Time ran out; a longer --time-limit may prove a higher ratio.");
    }
    return cutShortBy.map(answer::withStopReason).orElse(answer);
  }

  private InputException noBound() {
    return Comparison.refusal(
        "%s cannot be certified, as its solve proved no bound on the optimum; drop --certify",
        stages.solver().family().name());
  }

  /** The solve chose this very list, so what it proved holds for the list. */
  private static Answer withBoundsOf(Answer best, Answer listed) {
    Answer both = within(listed, best.objective().lower(), best.objective().upper());
    return best.isOptimal() ? both.asOptimal() : both;
  }

  /** Narrows the interval by other true bounds, as far as it still holds its estimate. */
  private static Answer within(Answer answer, double lower, double upper) {
    Interval own = answer.objective();
    return answer.withObjective(
        new Interval(
            own.estimate(),
            Math.max(own.lower(), Math.min(lower, own.estimate())),
            Math.min(own.upper(), Math.max(upper, own.estimate()))));
  }

  private static Set<List<Object>> choices(Answer answer) {
    return answer.selection().stream()
        .map(pick -> List.<Object>of(pick.node(), pick.role()))
        .collect(Collectors.toSet());
  }
}
