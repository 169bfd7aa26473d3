package dev.grapevine.abris;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.bounds.Chernoff;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.testkit.Instance;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two halves of the certificate, each against the objective's definition. */
class BoundsTest {
  private static final int NODES = 40;

  private final SplittableRandom random = new SplittableRandom(1);

  /** Where many shares tie, the estimated gap is all noise, and an interval is most at risk. */
  @ParameterizedTest
  @CsvSource({"2, 0.3, 0.2, 1", "30, 0.3, 0, 1", "30, 0.01, 0.01, 5", "5, 0.9, 0.1, 0.1"})
  void theIntervalAllowsForTheErrorInEveryShare(
      int groups, double least, double range, double gamma) {
    FairSpread model = model(groups, gamma);
    double[] shares = random.doubles(groups + 1).map(part -> least + range * part).toArray();
    double truth = Exact.objective(NODES, gamma, shares);
    int wrong = 0;
    for (int trial = 0; trial < 200; trial++) {
      long[] hits =
          Arrays.stream(shares)
              .mapToLong(share -> random.doubles(400).filter(coin -> coin < share).count())
              .toArray();
      Interval interval = new CheckedShares(model, hits, 400).objective(0.1);
      wrong += interval.lower() <= truth && truth <= interval.upper() ? 0 : 1;
    }

    assertThat(wrong).isLessThanOrEqualTo(10);
  }

  @Test
  void theLowerBoundIsTighterThanBoundingEachShareAlone() {
    FairSpread model = model(4, 1);
    long[] hits = {9_900, 10_000, 10_050, 10_100, 10_000};
    List<Interval> boxes =
        Arrays.stream(hits)
            .mapToObj(count -> Chernoff.interval((double) count, 100_000, 1e-6 / hits.length))
            .toList();
    Interval interval = new CheckedShares(model, hits, 100_000).objective(1e-6);

    assertThat(interval.estimate() - interval.lower())
        .isLessThan(0.7 * (interval.estimate() - CheckedShares.boxed(model, boxes, -1)));
  }

  @Test
  void everyTariffValuesEveryReachAtLeastAsTheObjectiveDoes() {
    for (int trial = 0; trial < 300; trial++) {
      FairSpread model = model(random.nextInt(2, 7), random.nextDouble(0, 2));
      Tariff tariff = Tariff.free(model);
      for (int step = 0; step < 5; step++) {
        double[] direction = random.doubles(model.everyone()).toArray();
        tariff = tariff.toward(direction, random.nextDouble(2));
        // Reaching just the nodes that weigh least leaves the bound the least room.
        double[] weights = IntStream.range(0, NODES).mapToDouble(tariff::weight).toArray();
        double level = weights[random.nextInt(NODES)];
        for (double[] reach :
            List.of(
                random.doubles(NODES).toArray(),
                Arrays.stream(weights).map(weight -> weight <= level ? 1 : 0).toArray())) {
          assertThat(IntStream.range(0, NODES).mapToDouble(v -> weights[v] * reach[v]).sum())
              .isGreaterThanOrEqualTo(
                  Exact.objective(NODES, model.gamma(), Exact.shares(model.groups(), reach))
                      - 1e-9);
        }
      }
    }
  }

  /** Groups of random sizes, which overlap. */
  private FairSpread model(int groupCount, double gamma) {
    Groups groups =
        Exact.groups(
            NODES,
            IntStream.range(0, groupCount)
                .mapToObj(group -> random.ints(random.nextInt(1, NODES), 0, NODES).toArray())
                .toArray(int[][]::new));
    return new FairSpread(Instance.random(0, NODES, 1).graph(), Diffusion.IC, groups, gamma);
  }
}
