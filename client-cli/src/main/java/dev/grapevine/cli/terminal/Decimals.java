package dev.grapevine.cli.terminal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** One number of decimal places for a whole column, so that its numbers line up. */
public record Decimals(int places) {
  private static final int DIGITS_OF_LARGEST = 4;
  private static final int DIGITS_OF_SMALLEST = 2;
  private static final int MOST_EXTRA_PLACES = 3;

  /** Enough places to tell these numbers apart, and none that all of them leave at zero. */
  public static Decimals of(DoubleStream numbers) {
    double[] sizes =
        numbers.map(Math::abs).filter(size -> size > 0 && Double.isFinite(size)).sorted().toArray();
    if (sizes.length == 0) {
      return new Decimals(0);
    }
    int usual = placesFor(sizes[sizes.length - 1], DIGITS_OF_LARGEST);
    int small = Math.min(placesFor(sizes[0], DIGITS_OF_SMALLEST), usual + MOST_EXTRA_PLACES);
    int exact =
        Arrays.stream(sizes)
            .mapToInt(size -> BigDecimal.valueOf(size).stripTrailingZeros().scale())
            .max()
            .orElseThrow();
    return new Decimals(Math.max(0, Math.min(exact, Math.max(usual, small))));
  }

  public String number(double value) {
    return round(value, RoundingMode.HALF_EVEN);
  }

  public String lowerBound(double value) {
    return round(value, RoundingMode.FLOOR);
  }

  public String upperBound(double value) {
    return round(value, RoundingMode.CEILING);
  }

  private static int placesFor(double size, int digits) {
    return Math.max(0, digits - 1 - (int) Math.floor(Math.log10(size)));
  }

  private String round(double value, RoundingMode mode) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    return Text.grouped(BigDecimal.valueOf(value).setScale(places, mode).toPlainString());
  }
}
