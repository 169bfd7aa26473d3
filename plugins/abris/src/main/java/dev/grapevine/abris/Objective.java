package dev.grapevine.abris;

/**
 * What a selection is worth, given its shares: one for each group, and then that of all nodes.
 *
 * <pre>spread * share of all - top * largest share + bottom * smallest share</pre>
 *
 * <p>No weight is negative, so this is the least of the linear functions that name one group as the
 * top and one as the bottom. Both halves of the certificate rest on that.
 */
record Objective(double spread, double top, double bottom) {
  /** The maximin fairness of Tsang, Wilder, Rice, Tambe and Zick (2019). */
  static final Objective WORST_SHARE = new Objective(0, 0, 1);

  /** Equation 2 of Lin et al.: the spread, less gamma times n times the gap between the shares. */
  static Objective disparity(int nodes, int groups, double gamma) {
    double penalty = groups > 1 ? gamma * nodes : 0;
    return new Objective(nodes, penalty, penalty);
  }

  /** The first group with the largest share. */
  static int best(double[] shares) {
    int best = 0;
    for (int group = 1; group < shares.length - 1; group++) {
      best = shares[group] > shares[best] ? group : best;
    }
    return best;
  }

  /** The first group with the smallest share. */
  static int worst(double[] shares) {
    int worst = 0;
    for (int group = 1; group < shares.length - 1; group++) {
      worst = shares[group] < shares[worst] ? group : worst;
    }
    return worst;
  }

  double value(double[] shares) {
    return value(shares, best(shares), worst(shares));
  }

  /** The value if these two groups were the extreme ones. */
  double value(double[] shares, int best, int worst) {
    return spread * shares[shares.length - 1] - (top * shares[best] - bottom * shares[worst]);
  }

  /** Whether it matters in which groups the nodes are reached. */
  boolean weighsGroups() {
    return bottom > 0;
  }

  /** What it is worth to reach every node, which nothing exceeds. */
  double most() {
    return spread + (bottom - top);
  }

  /** The least that one cascade can be worth. */
  double least() {
    // Negating a zero would give -0.0, which would be printed.
    return 0 - top;
  }
}
