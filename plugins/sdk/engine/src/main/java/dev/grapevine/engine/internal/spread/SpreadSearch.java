package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.Baselines;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.internal.bounds.CheckRisks;
import dev.grapevine.engine.loop.Anytime;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Maximizes a {@link Spread}: a {@link CoverageSearch} that knows what its sets stand for. It
 * counts the exact part, and lets a {@link ForwardChoice} rank the seeds that the sets cannot. Its
 * {@link #rule} plans each round and its check by what they cost.
 *
 * <p>It spends all of delta by itself, so its solve must prove nothing else. That solve must also
 * have a {@link Run#fallback}.
 */
public final class SpreadSearch implements Search {
  /** The first pool takes this many times the work of greedy's passes over the nodes. */
  private static final double FIRST_ROUND = 3;

  /** And this much work for each seed, as a smaller pool would rank only noise. */
  private static final double FIRST_PER_SEED = 200;

  private final Constraint constraint;
  private final Spread spread;
  private final double target;
  private final Problem problem;
  private final ShortenedSets sets;
  private final CoverageSearch search;
  private final ForwardChoice forward;
  private final SpreadBound bounds;
  private final SpreadChecks checks;
  private final @Nullable ByGroup byGroup;
  private Plan plan = new Plan(0, 0, false);

  /** Greedy's selection on the pool as it stands. */
  private Cover cover = new Cover(List.of(), 0, 0);

  private Work work = new Work(1, 1, 0);
  private double evenRisk;

  /** Describes each answer with the weight that it reaches in each group. */
  public record ByGroup(Groups groups, BiFunction<Answer, double[], Answer> describe) {}

  public SpreadSearch(Problem problem, Run run, Influence influence, Constraint constraint) {
    this(problem, run, influence, constraint, null);
  }

  public SpreadSearch(
      Problem problem,
      Run run,
      Influence influence,
      Constraint constraint,
      @Nullable ByGroup byGroup) {
    this.byGroup = byGroup;
    this.constraint = constraint;
    target = CheckRisks.likelyTarget(problem);
    this.problem = problem;
    spread = Spread.of(run, problem.graph(), influence);
    sets = new ShortenedSets(run, spread, target);
    search = CoverageSearch.of(run, problem.graph(), sets, constraint);
    forward = new ForwardChoice(run, spread, constraint);
    bounds = new SpreadBound(spread, target, problem.delta());
    checks =
        new SpreadChecks(run, spread, byGroup == null ? null : byGroup.groups(), problem.delta());
  }

  /** Certifies the seeds of a baseline or of an added algorithm, each with a search of its own. */
  public static Baselines.Certifier certifier(
      Influence influence, Constraint constraint, @Nullable ByGroup byGroup) {
    return (problem, run, seeds) -> {
      SpreadSearch search = new SpreadSearch(problem, run, influence, constraint, byGroup);
      return Anytime.solve(
          problem, run, round -> search.offer(round, seeds), StoppingRule.precise(problem));
    };
  }

  @Override
  public long firstSize() {
    long quick = search.firstSize();
    // Sentinels may yet be given up, and every sample would then cost a whole giant.
    if (quick < Search.super.firstSize() || search.state().sentinels().length > 0) {
      return quick;
    }
    work = workOf(new int[0]);
    double worthwhile =
        Math.max(FIRST_ROUND * work.round(), FIRST_PER_SEED * constraint.k()) / work.draw();
    return (long) Math.max((double) quick, worthwhile);
  }

  @Override
  public Candidate choose(Round round) {
    // Where the spread is split, the forward choice does this job.
    search.state().correctByDegree(!spread.isSplit());
    Candidate.Bound bound = bound(round);
    double fitted = cover.hit() * spread.scale() / round.size();
    boolean optimal = search.isOptimal();
    List<Pick> picks = picks(round.size());
    int[] seeds = picks.stream().mapToInt(Pick::node).toArray();
    work = workOf(seeds);
    double luck = cover.picks().stream().mapToDouble(pick -> spread.luck(pick, round.size())).sum();
    double least = fitted - luck * spread.scale() / round.size();
    return new Candidate(
        picks,
        fitted,
        Optional.of(bound),
        check ->
            optimal
                ? asOptimal(answer(picks, checks.backwards(check, seeds, false), bound))
                : answer(
                    picks,
                    checks.byCheaper(check, seeds, fitted, least, work.check(), plan.isLast()),
                    bound));
  }

  /** Proposes a feasible selection that was made some other way, with the same certificate. */
  public Candidate offer(Round round, int[] seeds) {
    Candidate.Bound bound = bound(round);
    Candidate counted = search.offer(new Round(round.size(), 0), cover, seeds);
    boolean optimal = search.isOptimal();
    return new Candidate(
        counted.picks(),
        counted.fitted(),
        Optional.of(bound),
        check -> {
          Answer answer = answer(counted.picks(), checks.backwards(check, seeds, false), bound);
          return optimal ? asOptimal(answer) : answer;
        });
  }

  /**
   * The rule that stops as {@link StoppingRule#target} does, and plans this search's rounds.
   *
   * @throws InputException if the problem's epsilon leaves no target
   */
  public StoppingRule rule() {
    StoppingRule stops = StoppingRule.target(problem);
    return progress ->
        stops.next(progress) instanceof Step.Stop stop ? last(progress, stop) : draw(progress);
  }

  /** A round that reached the target before its time may still owe the forward choice. */
  private Step last(Progress progress, Step.Stop stop) {
    if (stop.reason() != StopReason.TARGET_REACHED || !forward.isOwed()) {
      return stop;
    }
    plan = new Plan(progress.chooseSize() + 1, (double) progress.checkSize(), true);
    return new Step.Draw((double) plan.size(), plan.checkSize());
  }

  private Step draw(Progress progress) {
    plan =
        new Planner(
                progress,
                checks,
                target,
                work,
                (size, optimum) -> bounds.margin(size, optimum, evenRisk))
            .plan();
    boolean isRecheck = plan.size() == progress.chooseSize();
    return new Step.Draw(
        (double) plan.size(),
        Math.max(plan.checkSize(), isRecheck ? progress.checkSize() + 1.0 : 0));
  }

  /** The same search, with each candidate changed as soon as it is chosen. */
  public Search then(UnaryOperator<Candidate> change) {
    return new Search() {
      @Override
      public Candidate choose(Round round) {
        return change.apply(SpreadSearch.this.choose(round));
      }

      @Override
      public long firstSize() {
        return SpreadSearch.this.firstSize();
      }
    };
  }

  /** As {@link CoverageSearch#valueOfGreedy}. */
  public double valueOfGreedy(MaxCoverage rival) {
    return search.valueOfGreedy(rival);
  }

  private Candidate.Bound bound(Round round) {
    // The bound is taken here, so the inner round risks nothing.
    cover = search.cover(new Round(round.size(), 0));
    evenRisk = round.risk() * search.state().riskShare();
    return bounds.of(new Round(round.size(), evenRisk), cover.bound());
  }

  private List<Pick> picks(long size) {
    double perSample = spread.scale() / size;
    List<Pick> corrected = search.state().corrected();
    List<Pick> counted = search.isOptimal() || corrected.isEmpty() ? cover.picks() : corrected;
    List<Pick> greedy =
        counted.stream().map(pick -> Pick.seed(pick.node(), pick.gain() * perSample)).toList();
    return search.isOptimal()
        ? greedy
        : forward.improve(search.state(), cover, size, plan.isLast()).orElse(greedy);
  }

  /** If no node adds anything, and any node may be chosen, every node is reached for certain. */
  private Answer asOptimal(Answer answer) {
    boolean isTotal = IntStream.range(0, spread.graph().nodeCount()).allMatch(constraint::allows);
    return (isTotal ? answer.withObjective(Interval.exactly(spread.total())) : answer).asOptimal();
  }

  private Work workOf(int[] seeds) {
    return Work.of(search.state(), sets.longest(), NodeSet.of(seeds), spread.graph().nodeCount());
  }

  private Answer answer(List<Pick> picks, Reached reached, Candidate.Bound bound) {
    Interval value = reached.objective();
    // Cascades give no upper end, but no feasible selection beats the optimum.
    double upper =
        value.upper() < spread.total() ? value.upper() : Math.max(value.estimate(), bound.upper());
    Answer answer = Answer.of(picks, new Interval(value.estimate(), value.lower(), upper));
    return byGroup == null ? answer : byGroup.describe().apply(answer, reached.byGroup());
  }
}
