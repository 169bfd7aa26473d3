package dev.grapevine.abris;

import java.util.Arrays;

/**
 * A mean of the groups' shares in place of the largest, and another in place of the smallest. No
 * mean is above the largest or below the smallest, so this makes the {@link Objective} linear from
 * above: it is at most the expected weight of the nodes reached, where weights may be negative.
 */
final class GroupWeights {
  private static final int BISECTIONS = 60;

  /** The least cosine between two moves that have one direction. */
  private static final double SAME_DIRECTION = 0.95;

  private final FairSpread model;

  /** Two distributions over the groups, times the objective's weights of its two ends. */
  private final double[] top;

  private final double[] bottom;

  private GroupWeights(FairSpread model, double[] top, double[] bottom) {
    this.model = model;
    this.top = scaled(top, model.objective().top());
    this.bottom = scaled(bottom, model.objective().bottom());
  }

  /** Both means weigh each group by its size. */
  static GroupWeights bySize(FairSpread model) {
    double[] sizes = new double[model.everyone()];
    Arrays.setAll(sizes, model::size);
    return new GroupWeights(model, sizes, sizes);
  }

  /** What it counts to reach one node of each cell. */
  double[] byCell(Cells cells) {
    double[] weights = new double[cells.count()];
    for (int cell = 0; cell < weights.length; cell++) {
      for (int share : cells.shares(cell)) {
        boolean all = share == model.everyone();
        weights[cell] += (all ? model.objective().spread() : net(share)) / model.size(share);
      }
    }
    return weights;
  }

  /** Moves weight to the groups with the extreme shares, each at its own pace. */
  GroupWeights toward(double[] shares, double[] pace) {
    return new GroupWeights(
        model,
        moved(top, model.objective().top(), shares, pace, 1),
        moved(bottom, model.objective().bottom(), shares, pace, -1));
  }

  /** Whether the move to these from the last weights keeps the direction of the move before. */
  boolean continues(GroupWeights first, GroupWeights last) {
    double product = 0;
    double earlier = 0;
    double later = 0;
    for (int group = 0; group < top.length; group++) {
      double before = last.net(group) - first.net(group);
      double after = net(group) - last.net(group);
      product += before * after / model.size(group);
      earlier += before * before / model.size(group);
      later += after * after / model.size(group);
    }
    return product > SAME_DIRECTION * Math.sqrt(earlier * later);
  }

  /** The mean with other weights, which count for this part. */
  GroupWeights mixed(GroupWeights other, double part) {
    return new GroupWeights(model, mixed(top, other.top, part), mixed(bottom, other.bottom, part));
  }

  private double net(int group) {
    return bottom[group] - top[group];
  }

  private static double[] mixed(double[] first, double[] second, double part) {
    double[] mean = new double[first.length];
    Arrays.setAll(mean, group -> (1 - part) * first[group] + part * second[group]);
    return mean;
  }

  /** Each weight moves by its share's distance from the level at which the total stays. */
  private static double[] moved(
      double[] weights, double total, double[] shares, double[] pace, int sign) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int group = 0; group < weights.length; group++) {
      low = Math.min(low, sign * shares[group]);
      high = Math.max(high, sign * shares[group]);
    }
    double[] moved = new double[weights.length];
    for (int step = 0; step <= BISECTIONS; step++) {
      double level = step < BISECTIONS ? (low + high) / 2 : low;
      double sum = 0;
      for (int group = 0; group < weights.length; group++) {
        moved[group] = Math.max(0, weights[group] + pace[group] * (sign * shares[group] - level));
        sum += moved[group];
      }
      low = sum >= total ? level : low;
      high = sum >= total ? high : level;
    }
    return moved;
  }

  private static double[] scaled(double[] weights, double total) {
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> total == 0 ? 0 : weight * total / sum).toArray();
  }
}
