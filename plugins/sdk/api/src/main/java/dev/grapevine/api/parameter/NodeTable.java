package dev.grapevine.api.parameter;

import java.util.Arrays;

/** Numbers for some or all of the nodes. */
public final class NodeTable {
  private final double[][] columns;

  /** Wraps columns that are indexed by node, with NaN where the table has no value. */
  public NodeTable(double[]... columns) {
    this.columns = columns;
  }

  /** A column indexed by node, in a new array, with {@code fallback} where it has no value. */
  public double[] column(int column, double fallback) {
    return Arrays.stream(columns[column])
        .map(value -> Double.isNaN(value) ? fallback : value)
        .toArray();
  }

  /** How many nodes have no value in a column. */
  public int missing(int column) {
    return (int) Arrays.stream(columns[column]).filter(Double::isNaN).count();
  }
}
