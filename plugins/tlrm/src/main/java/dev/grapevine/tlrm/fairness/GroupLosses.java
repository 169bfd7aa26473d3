package dev.grapevine.tlrm.fairness;

import dev.grapevine.api.answer.Interval;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.tlrm.model.Exposure;
import dev.grapevine.tlrm.model.Strata;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Bounds on each group's expected loss with no campaign. A share is a ratio that victims tell
 * directly, so these serve only where a check plays whole worlds or paths end at a horizon.
 */
final class GroupLosses {
  private final Outbreak outbreak;
  private final Strata strata;
  private final int[] groups;

  /** Both bound the loss within the horizon, if there is one. */
  private final double[] least;

  private final double[] most;

  /** The most that lies beyond it. */
  private final double[] beyond;

  GroupLosses(Strata strata, Outbreak outbreak) {
    this.outbreak = outbreak;
    this.strata = strata;
    groups = strata.atRisk();
    least = new double[strata.count()];
    most = IntStream.range(0, strata.count()).mapToDouble(strata::stake).toArray();
    beyond = most.clone();
  }

  /** Tightens the bounds of all groups together, from so many draws by loss. */
  void observe(Exposure seen, long draws, double risk) {
    double each = risk / 2 / groups.length;
    double[] far = outbreak.beyondHorizon(strata::of, strata.count(), each);
    for (int group : groups) {
      beyond[group] = Math.min(beyond[group], far[group]);
      Interval loss =
          Binomial.interval((long) seen.reached()[group], draws, each)
              .times(outbreak.victims().scale());
      least[group] = Math.max(least[group], loss.lower());
      most[group] = Math.min(most[group], loss.upper());
    }
  }

  double most(int group) {
    return most[group] + beyond[group];
  }

  /** At most this part of a group's loss lies beyond the horizon. */
  double partBeyondHorizon(int group) {
    return part(beyond[group], least[group]);
  }

  /** The same for all groups together, where each one's losses are multiplied by a factor. */
  double partBeyondHorizon(double[] factors) {
    double largest = Arrays.stream(groups).mapToDouble(group -> factors[group]).max().orElse(0);
    double within = Arrays.stream(groups).mapToDouble(group -> factors[group] * least[group]).sum();
    double far = Arrays.stream(groups).mapToDouble(group -> factors[group] * beyond[group]).sum();
    return part(Math.min(far, largest * outbreak.beyondHorizon()), within);
  }

  private static double part(double beyond, double within) {
    return beyond == 0 ? 0 : beyond / (beyond + within);
  }
}
