package dev.grapevine.engine.internal.bounds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.sampling.Grid;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class FocusedRiskTest {
  private static LongStream sizes() {
    return LongStream.iterate(Grid.SMALLEST, size -> Grid.atLeast(size + 1.0))
        .limit(Grid.POSITIONS);
  }

  @Property(seed = "1")
  void theSizesOfAnyOneValueSpendAtMostTheWholeRisk(
      @ForAll @DoubleRange(min = 0, max = 25) double rarity,
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double target) {
    FocusedRisk focus = new FocusedRisk(target, 0.001);
    double chance = 3 * Math.exp(-rarity);
    assertThat(sizes().mapToDouble(size -> focus.factor(size, chance)).sum())
        .isLessThanOrEqualTo(Grid.POSITIONS * (1 + 1e-12));
  }

  @Test
  void aGrowingCountEverBreaksItsBoundNoMoreOftenThanTheRisk() {
    FocusedRisk focus = new FocusedRisk(0.7, 0.2);
    SplittableRandom random = new SplittableRandom(1);
    int broken = 0;
    for (int trial = 0; trial < 200; trial++) {
      long hits = 0;
      long drawn = 0;
      boolean wrong = false;
      for (long size : sizes().limit(28).toArray()) {
        for (; drawn < size; drawn++) {
          hits += random.nextDouble() < 0.1 ? 1 : 0;
        }
        long count = hits;
        Round round = new Round(size, 0.2 / Grid.POSITIONS);
        wrong |=
            focus.upper(round, (double) count / size, risk -> Binomial.upper(count, size, risk))
                < 0.1;
      }
      broken += wrong ? 1 : 0;
    }
    assertThat(broken).isBetween(1, 40);
  }
}
