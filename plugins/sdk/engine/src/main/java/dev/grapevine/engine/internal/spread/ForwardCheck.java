package dev.grapevine.engine.internal.spread;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.bounds.Moments;
import dev.grapevine.engine.internal.bounds.Bet;
import dev.grapevine.engine.simulation.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the spread of seeds from below by playing whole cascades. A cascade costs its own size,
 * where a reverse sample hits only once in (total weight / spread) draws.
 *
 * <p>A {@link Bet} needs no largest value, but gives no upper bound. For a margin ε it takes
 * ln(1/risk) / ε cascades if they hardly vary, and more if they do. Earlier cascades choose the
 * bets and the number; each check then plays cascades of its own.
 */
public final class ForwardCheck {
  private static final int FEWEST_PILOTS = 10;
  private static final int MOST_PILOTS = 256;
  private static final int FEWEST_RUNS = 32;
  private static final int MOST_RUNS = 1 << 28;

  /** The planned bet, and smaller ones in case the cascades vary more than was thought. */
  private static final double[] STAKES = {1, 0.3, 0.06};

  private static final double[] RISK_SHARES = {0.8, 0.15, 0.05};

  /** Few cascades seldom show the large ones, or the small. */
  private static final double UNSEEN_VARIANCE = 1.3;

  private static final double UNSEEN_LEAST = 0.8;
  private static final double RUN_WORK = 8;
  private static final double TOO_SMALL_TO_SQUARE = 1e-100;

  private final Run run;
  private final Spread spread;
  private final @Nullable Groups groups;
  private int streams;
  private int[] explored = {};
  private @Nullable Cascades earlier;
  private double expected;

  /** One cascade of the explored seeds is known to take more work than this. */
  private double refusedWork;

  /**
   * Some cascades of one selection. Their values are parts of the total weight, so that no square
   * overflows.
   *
   * @param beyond the weight that they reached beyond their seeds
   * @param least the least of that
   * @param work that of one cascade, on average
   */
  private record Cascades(Moments beyond, double least, double work) {
    boolean spread() {
      return beyond.mean() > TOO_SMALL_TO_SQUARE;
    }

    /** With room for what rounding can have taken from the variance. */
    double relativeVariance() {
      double meanSquare = beyond.sumOfSquares() / beyond.count() / beyond.mean() / beyond.mean();
      return Math.max(0, meanSquare - 1) + meanSquare * beyond.count() * 0x1p-51;
    }
  }

  private record Betting(double stake, double runs) {}

  /** Checks that also tell the weight reached in each group, if there are groups. */
  public ForwardCheck(Run run, Spread spread, @Nullable Groups groups) {
    this.run = run;
    this.spread = spread;
    this.groups = groups;
  }

  /**
   * Takes what the seeds are known to be worth at least. Cascades that fall clearly short of it
   * have missed some rare and large one, and say nothing of how many it takes to see that.
   */
  public void expect(double value) {
    expected = value;
  }

  /**
   * Learns what the seeds' cascades cost and how they vary, unless that is known. It gives up on
   * cascades that take more work than this, counted in the nodes of reverse walks.
   *
   * @param value about what the seeds are worth
   */
  public void explore(int[] seeds, double value, double mostWork) {
    if (Arrays.equals(seeds, explored) && (earlier != null || mostWork <= 2 * refusedWork)) {
      return;
    }
    explored = seeds;
    refusedWork = mostWork;
    boolean isTooLarge = value / spread.total() * spread.graph().nodeCount() > mostWork;
    earlier = isTooLarge ? null : pilot(seeds, mostWork);
  }

  /** The work of a check whose bound lies this far below its estimate, or infinity if unknown. */
  public double work(double margin, double risk) {
    if (earlier == null || fallShort(earlier)) {
      return Double.POSITIVE_INFINITY;
    }
    double perRun = earlier.work() + RUN_WORK + (groups == null ? 0 : groups.count() / 8.0);
    return betting(earlier, margin, risk).runs() * perRun;
  }

  /** Checks the explored seeds, if {@link #work} is finite. The upper end is the total weight. */
  public Reached check(int[] seeds, double margin, double risk) {
    Betting betting = betting(Objects.requireNonNull(earlier), margin, risk);
    int runs = (int) Math.ceil(betting.runs());
    LongAdder work = new LongAdder();
    DoubleAccumulator least = new DoubleAccumulator(Math::min, 1);
    List<Moments> measures =
        Simulation.play(
            run,
            "forward/" + streams++,
            runs,
            groups == null ? 1 : 1 + groups.count(),
            () -> player(seeds, work, least));
    Cascades played = new Cascades(measures.get(0), least.get(), (double) work.sum() / runs);
    earlier = played;
    double proven = 0;
    for (int i = 0; i < STAKES.length && played.spread(); i++) {
      double evidence = -StrictMath.log(RISK_SHARES[i] * risk) / runs;
      Bet bet = new Bet(STAKES[i] * betting.stake(), played.least() / played.beyond().mean());
      proven = Math.max(proven, bet.provenPart(played.relativeVariance(), evidence));
    }
    double own = own(seeds);
    double mean = played.beyond().mean() * spread.total();
    return new Reached(
        new Interval(own + mean, own + proven * mean, spread.total()),
        measures.stream().skip(1).mapToDouble(Moments::mean).toArray());
  }

  private @Nullable Cascades pilot(int[] seeds, double mostWork) {
    ForwardCascade cascade = new ForwardCascade(run, spread);
    Rng rng = run.rng("forward/" + streams++, 0);
    double sum = 0;
    double squares = 0;
    double least = 1;
    double work = 0;
    int played = 0;
    for (; played < FEWEST_PILOTS || (played < MOST_PILOTS && work < 2 * mostWork); played++) {
      if (!cascade.play(rng.nextLong(), seeds, (played + 2) * mostWork - work)) {
        return null;
      }
      double beyond = beyond(cascade, seeds.length);
      sum += beyond;
      squares += beyond * beyond;
      least = Math.min(least, beyond);
      work += cascade.work();
    }
    return new Cascades(new Moments(played, sum, squares), least, work / played);
  }

  private boolean fallShort(Cascades cascades) {
    Moments beyond = cascades.beyond();
    return own(explored) + (beyond.mean() + 3 * beyond.standardError()) * spread.total() < expected;
  }

  private Simulation.Player player(int[] seeds, LongAdder work, DoubleAccumulator least) {
    ForwardCascade cascade = new ForwardCascade(run, spread);
    return (rng, measures) -> {
      cascade.play(rng.nextLong(), seeds, Double.POSITIVE_INFINITY);
      work.add(Math.round(cascade.work()));
      measures[0] = beyond(cascade, seeds.length);
      least.accumulate(measures[0]);
      for (int i = 0; groups != null && i < cascade.size(); i++) {
        int node = cascade.node(i);
        for (int index = 0; index < groups.countOf(node); index++) {
          measures[1 + groups.groupOf(node, index)] += spread.weight(node);
        }
      }
    };
  }

  private double own(int[] seeds) {
    return Arrays.stream(seeds).mapToDouble(spread::weight).sum();
  }

  private double beyond(ForwardCascade cascade, int seeds) {
    double sum = 0;
    for (int i = seeds; i < cascade.size(); i++) {
      sum += spread.weight(cascade.node(i));
    }
    return sum / spread.total();
  }

  /** The stake that proves a margin in the fewest cascades, if they are like the known ones. */
  private Betting betting(Cascades known, double margin, double risk) {
    double part = 0.5;
    double variance = 0;
    double least = 0;
    if (known.spread()) {
      Moments beyond = known.beyond();
      part = Math.max(part, 1 - margin / spread.total() / beyond.mean());
      variance =
          known.relativeVariance() * (1 + UNSEEN_VARIANCE / Math.sqrt((double) beyond.count()));
      least = UNSEEN_LEAST * known.least() / beyond.mean();
    }
    double needed = -StrictMath.log(RISK_SHARES[0] * risk);
    Betting best = new Betting(0.5, Double.POSITIVE_INFINITY);
    for (double stake = 0.98; stake > 1e-7; stake *= 0.8) {
      double evidence = new Bet(stake, least).evidenceFor(part, variance);
      if (evidence > 0 && needed / evidence < Math.min(best.runs(), MOST_RUNS)) {
        best = new Betting(stake, Math.max(FEWEST_RUNS, needed / evidence));
      } else if (best.runs() < Double.POSITIVE_INFINITY) {
        break;
      }
    }
    return best;
  }
}
