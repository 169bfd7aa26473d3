package dev.grapevine.tlrm.fairness;

import java.util.Arrays;

/**
 * How many victims of each group a check should have. Only the least of the groups' bounds counts,
 * so a group needs the more, the nearer its share is to that level.
 *
 * @param shares by stratum, a guess from samples that are not the check's
 * @param had by stratum, the victims that the check's draws by loss will give
 */
record VictimPlan(int[] groups, double[] shares, double[] had) {
  private static final int BISECTIONS = 20;

  /** The further victims that a group needs for a bound at this level. */
  double lacking(int group, double level) {
    return level <= 0 ? 0 : Math.max(0, Margins.victimsToProve(shares[group], level) - had[group]);
  }

  double lacking(double level) {
    return Arrays.stream(groups).mapToDouble(group -> lacking(group, level)).sum();
  }

  /** The highest level that so many further victims reach. */
  double level(double victims) {
    double low = 0;
    double high = 1;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      if (lacking(middle) <= victims) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
