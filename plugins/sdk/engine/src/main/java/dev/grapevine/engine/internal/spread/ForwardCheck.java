package dev.grapevine.engine.internal.spread;

import java.util.Arrays;
import dev.grapevine.engine.internal.bounds.Bet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.answer.Interval;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import dev.grapevine.engine.bounds.Moments;
import org.jspecify.annotations.Nullable;
import java.util.Objects;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.Run;
import dev.grapevine.engine.simulation.Simulation;

/**
 * Bounds the spread of seeds from below by playing whole cascades. A cascade costs its own size,
 * where a reverse sample hits only once in (total weight / spread) draws.
 *
 * <p>A {@link Bet} needs no largest value, but gives no upper bound. For a margin ε it takes
 * ln(1/risk) / ε cascades if they hardly vary, and more if they do. Earlier cascades choose the bets
 * and the number; each check then plays cascades of its own.
 */
public final class ForwardCheck {
  private static final int FEWEST_PILOTS = 10;
  private static final int MOST_PILOTS = 256;
  private static final int FEWEST_RUNS = 32;
  private static final int MOST_RUNS = 1 << 28;

  /** The planned bet, and smaller ones in case the cascades vary more than was thought. */
  private static final double[] STAKES = {1, 0.3, 0.06};

  private static final double[] RISK_SHARES = {0.8, 0.15, 0.05};

  /** Few cascades seldom show the large ones. */
  private static final double UNSEEN_SPREAD = 1.3;

  private static final double RUN_WORK = 8;
  private static final double TOO_SMALL_TO_SQUARE = 1e-100;

  private final Run run;
  private final Spread spread;
  private final @Nullable Groups groups;
  private int streams;
  private int[] explored = {};

  /** Of the weight that earlier cascades reached beyond their seeds. */
  private @Nullable Moments earlier;

  private double workPerRun;

  /** The work of one cascade is known to be more than this. */
  private double refusedWork;

  private record Betting(Bet bet, double runs) {}

  /** Checks that also tell the weight reached in each group, if there are groups. */
  public ForwardCheck(Run run, Spread spread, @Nullable Groups groups) {
    this.run = run;
    this.spread = spread;
    this.groups = groups;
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
    earlier = null;
    refusedWork = mostWork;
    if (value / spread.total() * spread.graph().nodeCount() > mostWork) {
      return;
    }
    ForwardCascade cascade = new ForwardCascade(run, spread);
    Rng rng = run.rng("forward/" + streams++, 0);
    double sum = 0;
    double squares = 0;
    int played = 0;
    for (; played < FEWEST_PILOTS || (played < MOST_PILOTS && cascade.work() < FEWEST_PILOTS * mostWork / 4); played++) {
      if (!cascade.play(rng.nextLong(), seeds, (played + 2) * mostWork - cascade.work())) {
        return;
      }
      double beyond = beyond(cascade, seeds.length);
      sum += beyond;
      squares += beyond * beyond;
    }
    earlier = new Moments(played, sum, squares);
    workPerRun = cascade.work() / played;
  }

  /** The work of a check whose bound lies this far below its estimate, or infinity if unknown. */
  public double work(double margin, double risk) {
    double perRun = workPerRun + RUN_WORK + (groups == null ? 0 : groups.count() / 8.0);
    return earlier == null ? Double.POSITIVE_INFINITY : plan(margin, risk).runs() * perRun;
  }

  /** Checks seeds for which {@link #work} is finite. The upper end is the weight of all nodes. */
  public Reached check(int[] seeds, double margin, double risk) {
    Betting plan = plan(margin, risk);
    int runs = (int) Math.ceil(plan.runs());
    LongAdder work = new LongAdder();
    List<Moments> measures =
        Simulation.play(
            run,
            "forward/" + streams++,
            runs,
            groups == null ? 1 : 1 + groups.count(),
            () -> player(seeds, work));
    Moments beyond = measures.get(0);
    earlier = beyond;
    workPerRun = (double) work.sum() / runs;
    double proven = 0;
    for (int i = 0; i < STAKES.length && beyond.mean() > TOO_SMALL_TO_SQUARE; i++) {
      double evidence = -StrictMath.log(RISK_SHARES[i] * risk) / runs;
      Bet bet = new Bet(STAKES[i] * plan.bet().stake());
      proven = Math.max(proven, bet.provenPart(relativeVariance(beyond), evidence));
    }
    double own = Arrays.stream(seeds).mapToDouble(spread::weight).sum();
    double mean = beyond.mean() * spread.total();
    return new Reached(
        new Interval(own + mean, own + proven * mean, spread.total()),
        measures.stream().skip(1).mapToDouble(Moments::mean).toArray());
  }

  private Simulation.Player player(int[] seeds, LongAdder work) {
    ForwardCascade cascade = new ForwardCascade(run, spread);
    return (rng, measures) -> {
      long before = (long) cascade.work();
      cascade.play(rng.nextLong(), seeds, Double.POSITIVE_INFINITY);
      work.add((long) cascade.work() - before);
      measures[0] = beyond(cascade, seeds.length);
      for (int i = 0; groups != null && i < cascade.size(); i++) {
        int node = cascade.node(i);
        for (int index = 0; index < groups.countOf(node); index++) {
          measures[1 + groups.groupOf(node, index)] += spread.weight(node);
        }
      }
    };
  }

  /** In units of the total weight, so that no square overflows. */
  private double beyond(ForwardCascade cascade, int seeds) {
    double sum = 0;
    for (int i = seeds; i < cascade.size(); i++) {
      sum += spread.weight(cascade.node(i));
    }
    return sum / spread.total();
  }

  private Betting plan(double margin, double risk) {
    Moments known = Objects.requireNonNull(earlier);
    double part = Math.max(0.5, 1 - margin / spread.total() / known.mean());
    double variance =
        known.mean() > TOO_SMALL_TO_SQUARE
            ? relativeVariance(known) * (1 + UNSEEN_SPREAD / Math.sqrt((double) known.count()))
            : 0;
    Betting best = new Betting(new Bet(0.5), Double.POSITIVE_INFINITY);
    for (double stake = 0.95; stake > 1e-7; stake *= 0.85) {
      double evidence = new Bet(stake).evidenceFor(part, variance);
      double runs = Math.max(FEWEST_RUNS, -StrictMath.log(RISK_SHARES[0] * risk) / evidence);
      if (evidence > 0 && runs < Math.min(best.runs(), MOST_RUNS)) {
        best = new Betting(new Bet(stake), runs);
      }
    }
    return best;
  }

  /** With room for what rounding can have taken from the variance. */
  private static double relativeVariance(Moments values) {
    double meanSquare = values.sumOfSquares() / values.count() / values.mean() / values.mean();
    return Math.max(0, meanSquare - 1) + meanSquare * values.count() * 0x1p-51;
  }
}
