package dev.grapevine.abris;

import dev.grapevine.api.parameter.Groups;
import java.util.Arrays;

/**
 * A charge on each group's share, which makes the objective linear from above.
 *
 * <p>The charges are gamma (a - b), for two distributions a and b over the groups: they sum to 0,
 * and the positive ones to at most gamma. The a-mean of the shares is at most the largest, and the
 * b-mean at least the smallest. So the objective is at most spread - n * sum of charge * share, in
 * which each node reached has a fixed weight. Raising negative weights to 0 keeps that true.
 */
final class Tariff {
  private final FairSpread model;
  private final double[] charges;

  private Tariff(FairSpread model, double[] charges) {
    this.model = model;
    this.charges = charges;
  }

  /** No charges: the objective is at most the spread. */
  static Tariff free(FairSpread model) {
    return new Tariff(model, new double[model.everyone()]);
  }

  /** What it counts to reach a node, which is not negative. The weights sum to at least n. */
  double weight(int node) {
    Groups groups = model.groups();
    double charge = 0;
    for (int i = 0; i < groups.countOf(node); i++) {
      int group = groups.groupOf(node, i);
      charge += charges[group] / groups.size(group);
    }
    return Math.max(0, 1 - model.graph().nodeCount() * charge);
  }

  /** The valid tariff nearest to a step of this length that charges the larger shares more. */
  Tariff toward(double[] shares, double length) {
    double[] slope = centered(shares);
    double norm = Math.sqrt(Arrays.stream(slope).map(part -> part * part).sum());
    if (norm < 1e-12) {
      return this;
    }
    double[] moved = new double[charges.length];
    Arrays.setAll(moved, group -> charges[group] + length * slope[group] / norm);
    double[] next = centered(moved);
    double above = waterline(next);
    double below = waterline(Arrays.stream(next).map(charge -> -charge).toArray());
    Arrays.setAll(
        next, group -> Math.max(0, next[group] - above) - Math.max(0, -next[group] - below));
    return new Tariff(model, next);
  }

  /** The least level, from 0 up, above which the values sum to at most gamma. */
  private double waterline(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double level = 0;
    double sum = 0;
    for (int count = 1; count <= sorted.length; count++) {
      sum += sorted[sorted.length - count];
      level = Math.max(level, (sum - model.gamma()) / count);
    }
    return level;
  }

  private static double[] centered(double[] values) {
    double mean = Arrays.stream(values).sum() / values.length;
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }
}
