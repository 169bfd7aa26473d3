package dev.grapevine.abris;

import java.util.Arrays;

/**
 * The objective with a soft largest and smallest share (log-sum-exp). The true one is flat wherever
 * several groups tie, and rewards fitting the samples' noise; this one sees every group within
 * about {@code softness} of an end. It is concave in the shares, so a tangent bounds it from above.
 */
record SoftObjective(FairSpread model, double softness) {
  /** Terms smaller than e to this power change nothing that matters. */
  private static final double NEGLIGIBLE = -16;

  double value(double[] shares) {
    double largest = shares[model.best(shares)];
    double smallest = shares[model.worst(shares)];
    double nearTop = 0;
    double nearBottom = 0;
    for (int group = 0; group < model.everyone(); group++) {
      nearTop += closeness(largest - shares[group]);
      nearBottom += closeness(shares[group] - smallest);
    }
    double gap = largest - smallest + softness * StrictMath.log(nearTop * nearBottom);
    return model.spread(shares) - model.penalty() * gap;
  }

  /** How fast the value grows with each share. */
  double[] slopes(double[] shares) {
    double largest = shares[model.best(shares)];
    double smallest = shares[model.worst(shares)];
    int groups = model.everyone();
    double[] top =
        Arrays.stream(shares, 0, groups).map(share -> closeness(largest - share)).toArray();
    double[] bottom =
        Arrays.stream(shares, 0, groups).map(share -> closeness(share - smallest)).toArray();
    double nearTop = Arrays.stream(top).sum();
    double nearBottom = Arrays.stream(bottom).sum();
    double[] slopes = new double[shares.length];
    Arrays.setAll(
        slopes,
        i ->
            i == groups
                ? model.graph().nodeCount()
                : model.penalty() * (bottom[i] / nearBottom - top[i] / nearTop));
    return slopes;
  }

  private double closeness(double distance) {
    double power = -distance / softness;
    return power < NEGLIGIBLE ? 0 : StrictMath.exp(power);
  }
}
