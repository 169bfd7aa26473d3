package dev.grapevine.tlrm.choice;

import dev.grapevine.tlrm.model.Strata;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What some samples show to be at stake in each stratum.
 *
 * @param losses each stratum's expected loss with no campaign
 * @param watched the groups whose shares the samples can tell
 */
public record Stakes(double[] losses, int[] watched) {
  public static Stakes of(Strata strata, double[] losses) {
    return new Stakes(
        losses,
        IntStream.range(0, losses.length)
            .filter(i -> strata.isAtRisk(i) && losses[i] > 0)
            .toArray());
  }

  /** The loss that these shares avoid. */
  double value(double[] shares) {
    return IntStream.range(0, losses.length).mapToDouble(i -> losses[i] * shares[i]).sum();
  }

  /** The least share of a watched group, or 1 if there is none. */
  public double worst(double[] shares) {
    return Arrays.stream(watched).mapToDouble(group -> shares[group]).min().orElse(1);
  }

  /** The same number for each watched group, and 0 for the other strata. */
  public double[] forWatched(double value) {
    double[] values = new double[losses.length];
    Arrays.stream(watched).forEach(group -> values[group] = value);
    return values;
  }
}
