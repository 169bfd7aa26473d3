package dev.grapevine.engine.internal.bounds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BetTest {
  @Property(seed = "1", tries = 300)
  void atTheProvenMeanTheBetHasTrulyWonItsEvidence(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double floor = Math.pow(random.nextDouble(3), 3);
    double[] values = random.doubles(40).map(value -> floor + Math.pow(value, 4)).toArray();
    double mean = Arrays.stream(values).average().orElseThrow();
    double spread = Arrays.stream(values).map(value -> Math.pow(value / mean - 1, 2)).sum() / 40;
    double stake = random.nextDouble(0.01, 0.99);
    double evidence = random.nextDouble(0.02) * stake;
    Bet bet = new Bet(stake, Arrays.stream(values).min().orElseThrow() / mean);
    double part = bet.provenPart(spread, evidence);

    double won =
        Arrays.stream(values).map(value -> Math.log1p(stake * (value / mean / part - 1))).sum();
    assertThat(won / 40).isGreaterThanOrEqualTo(evidence - 1e-12);
    assertThat(part).isLessThanOrEqualTo(1);
  }
}
