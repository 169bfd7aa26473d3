package dev.grapevine.cli.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.protobuf.util.Durations;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveOptions;
import dev.grapevine.v1.Stats;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** The clock is a number that each test moves on. */
class ForecastTest {
  private static final SolveOptions DEFAULTS = SolveOptions.getDefaultInstance();

  /** The answers of a real solve for boosts, which had certified 0.724 when it was cut at 45 s. */
  private static final List<Result> LOOSE_BOUND =
      List.of(
          round(0.70, 2048, 67.49, 47.44, 186.40),
          round(1.54, 10240, 63.34, 56.33, 130.72),
          round(3.16, 26624, 63.34, 56.33, 113.77),
          round(3.43, 26624, 70.96, 66.06, 113.77),
          round(5.61, 43008, 71.52, 68.15, 108.21),
          round(10.60, 75776, 72.41, 70.04, 103.00),
          round(19.70, 141312, 72.50, 70.79, 100.97),
          round(40.53, 272384, 72.62, 71.43, 98.73));

  /** Those of a real solve that looked slow at first, and met its target with the last. */
  private static final List<Result> SLOW_START =
      List.of(
          round(1.04, 5248, 24.15, 16.38, 37.87),
          round(1.48, 19840, 24.17, 18.16, 30.23),
          round(2.05, 38784, 24.17, 18.16, 29.35),
          round(2.17, 60288, 26.31, 23.09, 29.35),
          round(4.16, 185216, 26.31, 23.09, 27.09),
          round(4.48, 283520, 25.34, 24.22, 27.09),
          round(4.95, 447360, 24.45, 23.65, 27.09),
          round(8.49, 783232, 24.45, 23.65, 26.53),
          round(9.76, 1110912, 24.88, 24.29, 26.53));

  @Test
  void findsTheTimeAtWhichAnIdealSolveGetsThere() {
    Forecast forecast = Forecast.of(ideal(105, 0.25, 1, 4)).orElseThrow();
    double reached =
        DoubleStream.iterate(4, time -> time * 1.001)
            .filter(time -> ideal(105, time).get(0).getCertifiedRatio() >= 0.9)
            .findFirst()
            .orElseThrow();

    assertThat(forecast.secondsTo(0.9)).isCloseTo(reached, withinPercentage(1));
    assertThat(forecast.ratioAt(reached)).isCloseTo(0.9, withinPercentage(0.1));
    assertThat(forecast.secondsTo(0.96)).isInfinite();
  }

  @Test
  void thereIsNoneWithoutABoundOrAValue() {
    Result round = round(1, 100, 5, 4, 9);
    assertThat(Forecast.of(List.of(round.toBuilder().clearOptimumUpperBound().build()))).isEmpty();
    assertThat(Forecast.of(List.of(round(1, 100, -5, -6, 9)))).isEmpty();
  }

  @Test
  void theBarCountsDownBetweenAnswers() {
    SolveStatus status = after(ideal(105, 0.25, 1, 4), DEFAULTS);
    assertThat(status.lines(4))
        .containsExactly(
            "[###############.....] 68.0% certified, target 90% (85 of at most 125)",
            "4 s so far, about 2 min to go. Ctrl-C keeps the answer");
    assertThat(status.lines(114).get(1)).startsWith("1 min 54 s so far, about 30 s to go");
    assertThat(status.lines(200).get(1)).contains("waiting for the next answer");
  }

  @Test
  void aLooseBoundIsToldEarlyWithATargetThatTheSolveDidReach() {
    assertThat(firstWarning(LOOSE_BOUND, DEFAULTS, 45))
        .contains(
            "4.0: the target of 90% looks out of reach. --target-ratio 0.65 is within reach;"
                + " --time-limit 30s sets an end; Ctrl-C stops now and keeps the answer.");
    SolveOptions advised = SolveOptions.newBuilder().setTargetRatio(0.65).build();
    assertThat(firstWarning(LOOSE_BOUND, advised, 10.6)).isEmpty();
  }

  @Test
  void aSolveThatEndsInSecondsGetsNoWarning() {
    assertThat(firstWarning(SLOW_START, DEFAULTS, 9.76)).isEmpty();
  }

  @Test
  void roughFirstAnswersAreNoReasonToWarn() {
    List<Result> cold = List.of(round(3, 1000, 55, 12, 160), round(4, 3000, 58, 23, 122));
    assertThat(firstWarning(cold, DEFAULTS, 9)).isEmpty();
    assertThat(after(cold, DEFAULTS).lines(5).get(1)).contains("too early for a forecast");
  }

  @Test
  void aWarningDoesNotWaitForTheNextAnswer() {
    assertThat(firstWarning(ideal(105, 0.25, 1), DEFAULTS, 600).orElseThrow())
        .startsWith("10.0: the target of 90% may take about 2 min.");
    assertThat(firstWarning(List.of(), DEFAULTS, 600))
        .contains(
            "20.0: there is no answer yet after 20 s, and it may take minutes."
                + " --time-limit 30s sets an end.");
  }

  @Test
  void aTimeLimitCapsTheForecastAndIsNotAdvisedAgain() {
    SolveOptions limited =
        SolveOptions.newBuilder().setTimeLimit(Durations.fromSeconds(30)).build();
    SolveStatus status = after(ideal(105, 0.25, 1, 4), limited);
    assertThat(status.lines(10).get(1)).contains("at most 20 s to go");
    assertThat(status.warning(10).orElseThrow()).doesNotContain("--time-limit");
  }

  @Test
  void onlyAutoHasATargetOfItsOwn() {
    Result degree = round(1, 100, 5, 4, 9).toBuilder().setAlgorithm("degree").build();
    assertThat(after(List.of(degree), DEFAULTS).lines(15).toString()).doesNotContain("target");
    SolveOptions epsilon = SolveOptions.newBuilder().setEpsilon(0.1).build();
    assertThat(after(ideal(105, 1), epsilon).lines(1).get(0)).contains("target 53.21%");
  }

  @Test
  void aGoalIsShownAsTheFewestNodes() {
    Result result =
        round(1, 100, 50, 45, 0).toBuilder()
            .clearOptimumUpperBound()
            .addAllSelection(Collections.nCopies(8, Pick.getDefaultInstance()))
            .putMetrics("goal", 40)
            .putMetrics("fewestPossible", 6)
            .build();
    assertThat(after(List.of(result), DEFAULTS).lines(2).get(0))
        .isEqualTo("[###############.....] goal met with 8 nodes; it takes at least 6");
  }

  @Test
  void aLongCertifyingEvaluationIsToldItsOptions() {
    EvaluateRequest request = EvaluateRequest.newBuilder().setCertify(DEFAULTS).build();
    EvaluationStatus status = new EvaluationStatus("", request);
    assertThat(status.warning(5)).isEmpty();
    assertThat(status.warning(25).orElseThrow()).contains("--time-limit", "--target-ratio");
    assertThat(new EvaluationStatus("", EvaluateRequest.getDefaultInstance()).warning(25))
        .isEmpty();
  }

  /** Replays the answers against a clock that ticks four times a second. */
  private static Optional<String> firstWarning(
      List<Result> rounds, SolveOptions options, double end) {
    SolveStatus status = after(List.of(), options);
    List<Result> coming = new ArrayList<>(rounds);
    for (double now = 0; now < end; now += 0.25) {
      while (!coming.isEmpty() && coming.get(0).getStats().getSolveSeconds() <= now) {
        status.answered(coming.remove(0), now);
      }
      Optional<String> warning = status.warning(now);
      if (warning.isPresent()) {
        return Optional.of(now + ": " + warning.get());
      }
    }
    return Optional.empty();
  }

  private static SolveStatus after(List<Result> rounds, SolveOptions options) {
    SolveStatus status = SolveStatus.of("", options);
    status.loaded(0);
    rounds.forEach(round -> status.answered(round, round.getStats().getSolveSeconds()));
    return status;
  }

  /** A value of 100 under a bound that falls to {@code dual}, with margins of exactly 1 / root. */
  private static List<Result> ideal(double dual, double... times) {
    return DoubleStream.of(times)
        .mapToObj(
            t -> round(t, (long) (1e4 * t), 100, 100 - 30 / Math.sqrt(t), dual + 40 / Math.sqrt(t)))
        .toList();
  }

  private static Result round(
      double seconds, long samples, double estimate, double lower, double bound) {
    return Result.newBuilder()
        .setAlgorithm("auto")
        .setObjective(Interval.newBuilder().setEstimate(estimate).setLower(lower))
        .setOptimumUpperBound(bound)
        .setCertifiedRatio(lower / bound)
        .setStats(Stats.newBuilder().setSamples(samples).setSolveSeconds(seconds))
        .build();
  }
}
