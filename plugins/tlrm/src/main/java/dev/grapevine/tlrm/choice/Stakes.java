package dev.grapevine.tlrm.choice;

import dev.grapevine.tlrm.model.Strata;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What some samples show to be at stake in each stratum.
 *
 * @param losses each stratum's expected loss with no campaign
 * @param watched the groups at risk. One that no sample reached has the share 0, as in the result.
 */
public record Stakes(double[] losses, int[] watched) {
  public static Stakes of(Strata strata, double[] losses) {
    return new Stakes(losses, strata.atRisk());
  }

  /** Whether selections can differ in their worst share: there are groups, and all were reached. */
  public boolean canTellFairness() {
    return watched.length > 0 && Arrays.stream(watched).allMatch(group -> losses[group] > 0);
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
