package dev.grapevine.engine.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.answer.Interval;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundsTest {
  /** The exact chance that a bound is wrong, summed over every count. */
  private static double exactRisk(int trials, double p, IntPredicate wrong) {
    double logMass = trials * Math.log1p(-p);
    double risk = 0;
    for (int hits = 0; hits <= trials; hits++) {
      risk += wrong.test(hits) ? Math.exp(logMass) : 0;
      logMass += Math.log((trials - hits) / (hits + 1.0) * p / (1 - p));
    }
    return risk;
  }

  @ParameterizedTest
  @CsvSource({"1, 0.3", "5, 0.05", "40, 0.2", "40, 1e-4", "600, 1e-3", "600, 1e-9"})
  void countBoundsFailNoMoreOftenThanTheirRisk(int trials, double risk) {
    double[] upper =
        IntStream.rangeClosed(0, trials)
            .mapToDouble(hits -> Binomial.upper(hits, trials, risk))
            .toArray();
    double[] lower =
        IntStream.rangeClosed(0, trials)
            .mapToDouble(hits -> Binomial.lower(hits, trials, risk))
            .toArray();
    // The risk peaks just beyond each bound.
    for (int at = 0; at < trials; at++) {
      double above = Math.min(upper[at] + 1e-12, 1 - 1e-12);
      double below = Math.max(lower[at + 1] - 1e-12, 1e-12);
      assertThat(exactRisk(trials, above, hits -> upper[hits] < above))
          .isLessThanOrEqualTo(risk * (1 + 1e-6));
      assertThat(exactRisk(trials, below, hits -> lower[hits] > below))
          .isLessThanOrEqualTo(risk * (1 + 1e-6));
    }
  }

  @Test
  void theBinomialBoundUsesMostOfItsRisk() {
    double bound = Binomial.upper(2000, 20_000, 1e-6);
    assertThat(exactRisk(20_000, bound, hits -> hits <= 2000)).isBetween(0.7e-6, 1e-6);
    assertThat(Chernoff.upper(2000, 20_000, 1e-6)).isGreaterThan(bound);
  }

  @Test
  void noHitsGiveTheClosedForm() {
    assertThat(Chernoff.upper(0, 1000, 0.01)).isCloseTo(1 - Math.pow(0.01, 1e-3), within(1e-12));
    assertThat(Chernoff.lower(0, 1000, 0.01)).isZero();
    assertThat(Binomial.upper(1000, 1000, 0.01)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0.001, 1000", "0.02, 50", "0.5, 3", "0.99, 7"})
  void momentBoundsHoldForSkewedValues(double chance, double high) {
    int runs = 300;
    double mean = 1 + chance * (high - 1);
    double risk =
        exactRisk(
            runs,
            chance,
            highs -> {
              Interval interval =
                  new Moments(runs, runs + highs * (high - 1), runs + highs * (high * high - 1))
                      .interval(0, high, 0.05);
              return mean < interval.lower() || mean > interval.upper();
            });
    assertThat(risk).isLessThanOrEqualTo(0.05);
  }

  /** The values are {@code least} or {@code least + step}, on a fair coin. */
  @ParameterizedTest
  @CsvSource({"1e8, 1", "1e9, 1", "1e12, 1", "0, 1.5e-162", "0, 3e-162", "0, 1e200"})
  void momentBoundsHoldWhereRoundingHidesTheVariance(double least, double step) {
    int runs = 1000;
    double mean = least + step / 2;
    double risk =
        exactRisk(
            runs,
            0.5,
            highs -> {
              double sum = 0;
              double squares = 0;
              for (int run = 0; run < runs; run++) {
                double value = run < highs ? least + step : least;
                sum += value;
                squares += value * value;
              }
              Interval interval =
                  new Moments(runs, sum, squares).interval(least, least + step, 0.01);
              return !(interval.lower() <= mean && mean <= interval.upper());
            });
    assertThat(risk).isLessThanOrEqualTo(0.01);
  }

  @Test
  void theLowerMomentBoundIgnoresAHugeRange() {
    Moments moments = new Moments(10_000, 1e6, 1e8 + 1e6);
    assertThat(moments.interval(0, 1e9, 1e-6).lower()).isBetween(99.0, 100.0);
  }
}
