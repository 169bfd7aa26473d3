package dev.grapevine.cli.result;

import com.google.protobuf.util.Durations;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Where a solve stands and how long it may take, in words. It reads no clock: each call is told the
 * seconds since the solve was asked for.
 */
public final class SolveStatus implements Progress.Status {
  private static final double DEFAULT_TARGET = 0.9;
  private static final double GREEDY_RATIO = 1 - 1 / Math.E;

  /** The first answers are too rough to warn by, and a solve that ends by then needs no warning. */
  private static final double EARLIEST_WARNING = 4;

  /** Until then, a warning needs two answers in a row to agree, and the last not to be rough. */
  private static final double SETTLED = 10;

  /** An answer with this margin has so few samples that its time was mostly that of starting. */
  private static final double ROUGH = 0.2;

  /** A solve that has no forecast by then, or has overrun it, gets a warning too. */
  static final double PATIENCE = 20;

  private static final double MINUTE = 60;

  /** A target is offered if it is forecast within this time. */
  private static final double SOON = 15;

  private final String prefix;
  private final Optional<SolveOptions> options;
  private final String onCtrlC;
  private final List<Result> rounds = new ArrayList<>();
  private String stage = "waiting for the server";
  private double stageFraction;
  private double loadedAt = Double.POSITIVE_INFINITY;

  private SolveStatus(String prefix, Optional<SolveOptions> options, String onCtrlC) {
    this.prefix = prefix;
    this.options = options;
    this.onCtrlC = onCtrlC;
  }

  /** The prefix tells several solves apart. */
  static SolveStatus of(String prefix, SolveOptions options) {
    return new SolveStatus(prefix, Optional.of(options), "Ctrl-C keeps the answer");
  }

  /** A job does not tell its target, so it gets no forecast. */
  public static SolveStatus ofJob() {
    return new SolveStatus("", Optional.empty(), "Ctrl-C prints the answer, and the job goes on");
  }

  /** Says what happens while there is no answer, and forgets any from before. */
  public synchronized void stage(String words, double fraction) {
    stage = words;
    stageFraction = fraction;
    rounds.clear();
    loadedAt = Double.POSITIVE_INFINITY;
  }

  synchronized void loaded(double now) {
    stage("looking for a first answer", 0);
    loadedAt = now;
  }

  public synchronized void answered(Result result, double now) {
    // Only the last answer is kept whole, since the others serve only the forecast.
    if (!rounds.isEmpty()) {
      rounds.set(rounds.size() - 1, History.boundsOf(last()));
    }
    rounds.add(result);
    loadedAt = Math.min(loadedAt, now - result.getStats().getSolveSeconds());
  }

  @Override
  public synchronized List<String> lines(double now) {
    String time = Text.elapsed(Math.max(now, now - loadedAt)) + " so far";
    if (rounds.isEmpty()) {
      return List.of(prefix + Progress.bar(stageFraction) + " " + stage, time);
    }
    Result last = last();
    return List.of(
        prefix + (Summary.hasGoal(last) ? towardsFewest(last) : towardsRatio(last)),
        time + outlook(now - loadedAt).map(words -> ", " + words).orElse("") + ". " + onCtrlC);
  }

  @Override
  public synchronized Optional<String> warning(double now) {
    double solving = now - loadedAt;
    if (options.isEmpty() || solving < EARLIEST_WARNING || hasEnded()) {
      return Optional.empty();
    }
    double left = secondsLeft(rounds, solving);
    boolean agreed =
        solving >= SETTLED
            || (rounds.size() > 1
                && !isRough(solving)
                && secondsLeft(rounds.subList(0, rounds.size() - 1), solving) >= MINUTE);
    String trouble;
    if (left >= MINUTE && agreed) {
      trouble =
          "the target of "
              + percent(target().orElseThrow())
              + (Double.isInfinite(left) ? " looks out of reach" : " may take " + roughly(left));
    } else if (solving >= (left > 0 ? MINUTE : PATIENCE) && !options.get().hasTimeLimit()) {
      trouble =
          (rounds.isEmpty() ? "there is no answer yet after " : "this has taken ")
              + Text.elapsed(solving)
              + ", and it may take minutes";
    } else {
      return Optional.empty();
    }
    return Optional.of(prefix + trouble + ". " + advice(solving));
  }

  private String towardsRatio(Result last) {
    Objective objective = Objective.of(last);
    String bounds =
        objective.lowerBound(last.getObjective().getLower())
            + (last.hasOptimumUpperBound()
                ? " of at most " + objective.upperBound(last.getOptimumUpperBound())
                : "");
    OptionalDouble target = target();
    return Progress.bar(last.getCertifiedRatio() / target.orElse(1))
        + (last.hasCertifiedRatio()
            ? " " + Text.percentAtLeast(last.getCertifiedRatio()) + " certified"
            : " nothing certified")
        + (target.isPresent() ? ", target " + percent(target.getAsDouble()) : "")
        + (" (" + bounds + ")");
  }

  private String towardsFewest(Result last) {
    long fewest = (long) last.getMetricsOrThrow("fewestPossible");
    int chosen = last.getSelectionCount();
    boolean met = Summary.meetsGoal(last);
    return Progress.bar(!met ? 0 : chosen == 0 ? 1 : (double) fewest / chosen)
        + (met ? " goal met with " : " goal not yet proved with ")
        + Text.count(chosen, "node")
        + "; it takes at least "
        + Text.count(fewest);
  }

  private Optional<String> outlook(double solving) {
    double left = secondsLeft(rounds, solving);
    double allowed =
        options
            .filter(SolveOptions::hasTimeLimit)
            .map(given -> Durations.toMillis(given.getTimeLimit()) / 1e3 - solving)
            .orElse(Double.POSITIVE_INFINITY);
    if (left >= MINUTE && isRough(solving)) {
      return Optional.of("too early for a forecast");
    }
    if (Double.isInfinite(left)) {
      return Optional.of("the target looks out of reach");
    }
    if (Double.isFinite(allowed) && !(left > 0 && left < allowed)) {
      return Optional.of("at most " + Text.elapsed(Math.ceil(Math.max(0, allowed))) + " to go");
    }
    if (Double.isNaN(left)) {
      return Optional.empty();
    }
    return Optional.of(left > 0 ? roughly(left) + " to go" : "waiting for the next answer");
  }

  /** Infinite for never, not above zero once overdue, and not a number with no forecast. */
  private double secondsLeft(List<Result> answers, double solving) {
    OptionalDouble target = target();
    if (target.isEmpty() || last().getCertifiedRatio() >= target.getAsDouble()) {
      return Double.NaN;
    }
    return Forecast.of(answers)
        .map(forecast -> forecast.secondsTo(target.getAsDouble()) - solving)
        .orElse(Double.NaN);
  }

  /** Only {@code auto} has a target of its own. Other algorithms stop by their own rules. */
  private OptionalDouble target() {
    if (options.isEmpty() || rounds.isEmpty() || Summary.hasGoal(last())) {
      return OptionalDouble.empty();
    }
    SolveOptions given = options.get();
    if (given.hasTargetRatio()) {
      return OptionalDouble.of(given.getTargetRatio());
    }
    if (!rounds.get(0).getAlgorithm().equals("auto")) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        given.hasEpsilon() ? GREEDY_RATIO - given.getEpsilon() : DEFAULT_TARGET);
  }

  private String advice(double solving) {
    List<String> ways = new ArrayList<>();
    reachableTarget(solving)
        .ifPresent(ratio -> ways.add("--target-ratio " + Text.exact(ratio) + " is within reach"));
    if (options.filter(SolveOptions::hasTimeLimit).isEmpty()) {
      ways.add("--time-limit 30s sets an end");
    }
    if (!rounds.isEmpty()) {
      ways.add("Ctrl-C stops now and keeps the answer");
    }
    return String.join("; ", ways) + ".";
  }

  /** A round number that is certified already, or is forecast soon. */
  private Optional<Double> reachableTarget(double solving) {
    OptionalDouble target = target();
    if (target.isEmpty()) {
      return Optional.empty();
    }
    double certified = last().getCertifiedRatio();
    // An answer that is long in coming shows that time buys less than was forecast.
    double soon =
        Forecast.of(rounds)
            .filter(forecast -> solving < SOON)
            .map(forecast -> forecast.ratioAt(SOON))
            .orElse(0.0);
    return Optional.of(Math.max(Math.floor(100 * certified) / 100, Math.floor(20 * soon) / 20))
        .filter(ratio -> ratio > 0 && ratio < target.getAsDouble());
  }

  private boolean isRough(double solving) {
    Interval value = last().getObjective();
    return solving < SETTLED && value.getLower() < (1 - ROUGH) * value.getEstimate();
  }

  private Result last() {
    return rounds.get(rounds.size() - 1);
  }

  private boolean hasEnded() {
    return !rounds.isEmpty() && last().getStopReasonValue() != 0;
  }

  private static String percent(double target) {
    return Text.number(100 * target) + "%";
  }

  private static String roughly(double seconds) {
    if (seconds < MINUTE) {
      return "about "
          + (long) (seconds < 10 ? Math.ceil(seconds) : 5 * Math.rint(seconds / 5))
          + " s";
    }
    return seconds < 60 * MINUTE ? "about " + Math.round(seconds / MINUTE) + " min" : "hours";
  }
}
