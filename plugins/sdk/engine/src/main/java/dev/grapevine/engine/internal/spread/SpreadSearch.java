package dev.grapevine.engine.internal.spread;

import java.util.function.UnaryOperator;

import java.util.function.IntToDoubleFunction;
import dev.grapevine.engine.internal.walks.WalkPlan;

import dev.grapevine.api.answer.Answer;
import java.util.function.BiFunction;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.internal.coverage.ChoosingState;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.CoverageSearch;
import dev.grapevine.engine.internal.bounds.FocusedRisk;
import dev.grapevine.engine.internal.loop.Forecast;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.answer.Interval;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import dev.grapevine.engine.coverage.MaxCoverage;
import org.jspecify.annotations.Nullable;
import java.util.Optional;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.Problem;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.internal.loop.TargetRule;

/**
 * Maximizes a {@link Spread}: a {@link CoverageSearch} that knows what its sets stand for. It counts
 * the exact part, lets a {@link ForwardChoice} rank the seeds that the sets cannot, checks by the
 * cheaper way, and plans its pools by what they cost.
 *
 * <p>Its solve must have a {@link Run#fallback}, and no other bound on the optimum: the {@link
 * FocusedRisk} spends the risk of all rounds.
 */
public final class SpreadSearch implements Search {
  /** What a reverse sample costs beside its nodes. */
  private static final double SAMPLE_WORK = 2;

  /** A walk into a giant cascade meets a seed with this many times its square root in work. */
  private static final double MEETING_WORK = 16;

  /** A stored sample is also counted, indexed and priced. */
  private static final double STORED = Double.parseDouble(System.getProperty("stored", "1.4"));

  /** A round that is not meant to be the last spends this part of its pool's work on the check. */
  private static final double INTERIM_CHECK = Double.parseDouble(System.getProperty("interim", "0.35"));

  private final double target;
  private final Spread spread;
  private final ShortenedSets sets;
  private final CoverageSearch search;
  private final SpreadCheck checks;
  private final ForwardChoice forward;
  private final FocusedRisk focus;
  private final BiFunction<Answer, double[], Answer> describe;
  private double drawWork = 1;
  private double evenRisk;

  public SpreadSearch(Problem problem, Run run, Spread spread, Constraint constraint) {
    this(problem, run, spread, constraint, null, (answer, byGroup) -> answer);
  }

  /** A search whose answers are described with the weight that they reach in each group. */
  public SpreadSearch(
      Problem problem,
      Run run,
      Spread spread,
      Constraint constraint,
      @Nullable Groups groups,
      BiFunction<Answer, double[], Answer> describe) {
    this.spread = spread;
    this.describe = describe;
    target = StoppingRule.targetRatio(problem);
    sets = new ShortenedSets(run, spread, target);
    search = CoverageSearch.of(run, problem.graph(), sets, constraint);
    checks = new SpreadCheck(run, spread, groups, problem.delta());
    forward = new ForwardChoice(run, spread, constraint);
    focus = new FocusedRisk(target, problem.delta());
  }

  /** The rule that stops at the problem's target ratio. */
  public StoppingRule rule() {
    return new TargetRule(target, new ByWork());
  }

  @Override
  public long firstSize() {
    return search.firstSize();
  }

  @Override
  public Candidate choose(Round round) {
    Cover cover = cover(round);
    boolean optimal = search.isOptimal();
    double perSample = spread.scale() / round.size();
    List<Pick> greedy = scaled(cover.picks(), perSample);
    double fitted = cover.hit() * perSample;
    Candidate.Bound bound = bound(round, cover.bound());
    boolean mayBeLast = fitted >= target * bound.upper();
    if (Boolean.getBoolean("dbg")) System.out.printf("    N=%d fitted %.2f onSample %.2f upper %.2f last %.0f%n", round.size(), fitted, bound.onSample(), bound.upper(), cover.picks().get(cover.picks().size()-1).gain());
    List<Pick> picks =
        optimal ? greedy : forward.improve(search.state(), cover, round.size(), mayBeLast).orElse(greedy);
    int[] seeds = picks.stream().mapToInt(Pick::node).toArray();
    return new Candidate(
        picks,
        fitted,
        Optional.of(bound),
        check ->
            optimal
                ? answer(picks, checks.backwards(check, seeds), bound).asOptimal()
                : answer(picks, checks.cheaper(check, seeds, fitted), bound));
  }

  /** Proposes a feasible selection that was made some other way, with the same certificate. */
  public Candidate offer(Round round, int[] seeds) {
    Cover cover = cover(round);
    Candidate counted = search.offer(new Round(round.size(), 0), cover, seeds);
    boolean optimal = search.isOptimal();
    Candidate.Bound bound = bound(round, cover.bound());
    return new Candidate(
        counted.picks(),
        counted.fitted(),
        Optional.of(bound),
        check -> {
          Answer answer = answer(counted.picks(), checks.backwards(check, seeds), bound);
          return optimal ? answer.asOptimal() : answer;
        });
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

  private Cover cover(Round round) {
    // The bound is taken here, so the inner round risks nothing.
    Cover cover = search.cover(new Round(round.size(), 0));
    ChoosingState state = search.state();
    evenRisk = round.risk() * state.riskShare();
    checks.expect(meanWork(state.whole(), SpreadSearch::workToMeet));
    boolean isCut = state.sentinels().length > 0;
    int longest = isCut ? sets.longest() : WalkPlan.ENDLESS;
    drawWork =
        STORED
            * meanWork(
                state.whole(),
                size -> isCut && longest == WalkPlan.ENDLESS ? workToMeet(size) : Math.min(size, longest));
    return cover;
  }

  private Answer answer(List<Pick> picks, Reached reached, Candidate.Bound bound) {
    Interval value = reached.objective();
    // Cascades give no upper end, but no feasible selection beats the optimum.
    double upper =
        value.upper() < spread.total()
            ? value.upper()
            : Math.max(value.estimate(), Math.min(bound.upper(), spread.total()));
    return describe.apply(
        Answer.of(picks, new Interval(value.estimate(), value.lower(), upper)), reached.byGroup());
  }

  private Candidate.Bound bound(Round round, double count) {
    long size = round.size();
    double observed = count / size;
    double upper =
        focus.upper(
            new Round(size, evenRisk),
            observed,
            risk ->
                spread.isSplit()
                    ? observed + widestMargin((long) Math.min(count, (double) size), size, risk)
                    : Binomial.upper((long) count, size, risk));
    return new Candidate.Bound(
        Math.min(spread.scale() * observed, spread.total()),
        Math.min(spread.scale() * upper, spread.total()));
  }

  /**
   * The optimum's count is partly exact, and it is not known how much of it was sampled. So this
   * takes the widest margin of any count up to the most. The margin is concave in the count.
   */
  private static double widestMargin(long most, long size, double risk) {
    LongToDoubleFunction margin = count -> Binomial.upper(count, size, risk) - (double) count / size;
    long low = 0;
    long high = most;
    while (low < high) {
      // Most often the margin still rises at the last count.
      long probe = low == 0 && high == most ? most - 1 : (low + high) / 2;
      if (margin.applyAsDouble(probe) <= margin.applyAsDouble(probe + 1)) {
        low = probe + 1;
      } else {
        high = probe;
      }
    }
    return margin.applyAsDouble(low);
  }

  private static double workToMeet(int size) {
    return Math.min(size, MEETING_WORK * Math.sqrt(size));
  }

  /** Over the first few thousand draws of whole sets. */
  private static double meanWork(Pool pool, IntToDoubleFunction workBySize) {
    long draws = 0;
    double work = 0;
    for (SampleBlock block : pool.blocks()) {
      for (int sample = 0; sample < block.size(); sample++) {
        work += workBySize.applyAsDouble(block.end(sample) - block.begin(sample));
      }
      draws += block.draws();
      if (draws >= 1 << 13) {
        break;
      }
    }
    return SAMPLE_WORK + work / Math.max(1, draws);
  }

  private static List<Pick> scaled(List<Pick> counted, double perSample) {
    return counted.stream().map(pick -> Pick.seed(pick.node(), pick.gain() * perSample)).toList();
  }

  /** Knows which sizes get more risk, and what each kind of sample costs. */
  private final class ByWork implements Forecast {
    @Override
    public double boundMargin(Progress progress, double size) {
      double now = progress.candidate().optimum().orElseThrow().onSample() / spread.scale();
      double later = Math.min(now, (progress.answer().objective().estimate() + progress.overfit() / 2) / spread.scale());
      double deviations = FocusedRisk.deviations(evenRisk * focus.factor(size, later));
      double chance = Math.min(later, spread.isSplit() ? 0.5 : 0.97);
      return spread.scale() * deviations * (Math.sqrt(chance * (1 - chance) / size) + deviations / 3 / size);
    }

    @Override
    public double checkSize(Progress progress, double margin) {
      return checks.sizeFor(margin);
    }

    @Override
    public double checkCost(double size) {
      return checks.work(size) / drawWork;
    }

    @Override
    public double interimCheckSize(double chooseSize) {
      double size = chooseSize / 4;
      while (size < 16 * chooseSize && checkCost(2 * size) <= INTERIM_CHECK * chooseSize) {
        size *= 2;
      }
      return size;
    }
  }
}
