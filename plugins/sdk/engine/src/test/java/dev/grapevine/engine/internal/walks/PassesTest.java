package dev.grapevine.engine.internal.walks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.sampling.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PassesTest {
  private static int[] dealt(int bound, long key, long first, int count) {
    Passes passes = new Passes(bound);
    passes.moveTo(key, first);
    return IntStream.generate(passes::next).limit(count).toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8, 97, 1024, 5001})
  void eachPassDealsEveryNumberOnceFromWhereverABlockBegins(int bound) {
    int[] three = dealt(bound, 7, 0, 3 * bound);
    for (int pass = 0; pass < 3; pass++) {
      assertThat(Arrays.stream(three, pass * bound, (pass + 1) * bound).sorted().toArray())
          .isEqualTo(IntStream.range(0, bound).toArray());
    }
    int first = bound / 2;
    assertThat(dealt(bound, 7, first, bound))
        .isEqualTo(Arrays.copyOfRange(three, first, first + bound));
  }

  /** Neighboring numbers, or every tenth, are the sets that a poor shuffle would deal together. */
  @ParameterizedTest
  @CsvSource({"7, 3, 3", "97, 40, 30", "1000, 128, 100", "10000, 4096, 1000"})
  void aPartOfAPassHitsASetAsARandomSubsetWould(int bound, int count, int size) {
    int trials = 3000;
    double share = (double) size / bound;
    double variance = count * share * (1 - share) * (bound - count) / (bound - 1);
    int stride = bound / size;
    for (IntPredicate set :
        List.<IntPredicate>of(
            number -> number < size, number -> number % stride == 0 && number / stride < size)) {
      double sum = 0;
      double squares = 0;
      for (int trial = 0; trial < trials; trial++) {
        double excess =
            Arrays.stream(dealt(bound, Rng.hash(1, trial), 0, count)).filter(set).count()
                - count * share;
        sum += excess;
        squares += excess * excess;
      }
      assertThat(sum / trials).isCloseTo(0, within(4.5 * Math.sqrt(variance / trials)));
      assertThat(squares / trials / variance).isBetween(0.9, 1.1);
    }
  }
}
