package dev.grapevine.tlrm.model;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What some draws have seen of each stratum.
 *
 * @param rates how many victims they give on average for each unit of its expected loss
 * @param reached how many they gave
 */
public record Exposure(double[] rates, double[] reached) {
  public static Exposure none(Strata strata) {
    return new Exposure(new double[strata.count()], new double[strata.count()]);
  }

  public Exposure plus(Exposure other) {
    return new Exposure(sum(rates, other.rates), sum(reached, other.reached));
  }

  /** What to expect of draws with other rates. */
  public Exposure scaledTo(double[] others) {
    double[] expected = baseLosses();
    Arrays.setAll(expected, stratum -> expected[stratum] * others[stratum]);
    return new Exposure(others, expected);
  }

  /** Each stratum's expected loss with no campaign. */
  public double[] baseLosses() {
    return IntStream.range(0, rates.length).mapToDouble(i -> reached[i] / rates[i]).toArray();
  }

  /** The victims of all strata. */
  public double victims() {
    return Arrays.stream(reached).sum();
  }

  /** The victims of some strata. */
  public double victims(int[] strata) {
    return Arrays.stream(strata).mapToDouble(stratum -> reached[stratum]).sum();
  }

  private static double[] sum(double[] left, double[] right) {
    return IntStream.range(0, left.length).mapToDouble(i -> left[i] + right[i]).toArray();
  }
}
