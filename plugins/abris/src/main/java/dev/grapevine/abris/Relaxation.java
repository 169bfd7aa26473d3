package dev.grapevine.abris;

import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.select.Constraint;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The linear relaxation of hitting the most weight of a hypergraph with a feasible selection, where
 * weights may be negative. A fractional selection and the edges' multipliers move against each
 * other in turn (Chambolle and Pock, 2011). A step costs a pass over the edges.
 *
 * <p>With any multiplier m from 0 to 1, an edge of positive weight is worth at most 1 - m, plus m
 * for each chosen slot in it. An edge of negative weight is hit if any of its slots is chosen, so
 * its weight may be charged to them in any parts. The means of all steps' multipliers and charges
 * are valid too, and smoother.
 */
final class Relaxation {
  /** The part of an edge's missing hit by which its multiplier moves in a step. */
  private static final double MULTIPLIER_PACE = 0.5;

  /** How far a slot's part moves if the price of all its edges is in excess. */
  private static final double SELECTION_PACE = 1.5;

  /** An edge of positive weight that is hit this often rests at the multiplier 0. */
  private static final double SETTLED_HITS = 2.5;

  private static final int STEPS_BETWEEN_REVIEWS = 16;
  private static final int BISECTIONS = 48;

  private final Hypergraph hypergraph;
  private final SampleBlock sets;
  private final double[] part;

  /** Where the selection will be after one more such move, which the multipliers answer. */
  private final double[] ahead;

  /** Charges go to the slots in proportion to this, and so mostly to those of the largest part. */
  private final double[] liability;

  private final double[] pace;
  private final double[] price;
  private final double[] charge;
  private final float[] multiplier;
  private final double[] cost;
  private final boolean[] isSentinel;
  private final boolean[] isIncluded;
  private final IntArrayList open = new IntArrayList();

  /** By cell, the mass of the edges that rest, and of those hit in the last step. */
  private final double[] settled;

  private final double[] reached;
  private final float[] multiplierSum;
  private final double[] chargeSum;
  private int steps;
  private int summed;

  /** Starts from the part that a fractional selection has of each node. */
  Relaxation(Hypergraph hypergraph, Int2DoubleMap start) {
    this.hypergraph = hypergraph;
    sets = hypergraph.edges.sets();
    int slots = hypergraph.slotCount();
    part = new double[slots];
    Arrays.setAll(part, slot -> start.get(hypergraph.node(slot)));
    ahead = part.clone();
    liability = new double[slots];
    pace = new double[slots];
    price = new double[slots];
    charge = new double[slots];
    chargeSum = new double[slots];
    isSentinel = new boolean[slots];
    Arrays.stream(hypergraph.sentinels).forEach(slot -> isSentinel[slot] = true);
    isIncluded = new boolean[slots];
    Arrays.stream(hypergraph.included).forEach(slot -> isIncluded[slot] = true);
    cost = IntStream.range(0, slots).mapToDouble(hypergraph.budget::cost).toArray();
    multiplier = new float[sets.size()];
    multiplierSum = new float[sets.size()];
    settled = new double[hypergraph.cells.count()];
    reached = new double[settled.length];
  }

  /** The memory that one takes. */
  static long bytes(Hypergraph hypergraph) {
    return 4L * Float.BYTES * hypergraph.edges.count();
  }

  /**
   * Takes a step.
   *
   * @param weights by cell, what one node of an edge's mass counts
   * @param exactWeights by cell, what the {@link Hypergraph#exact} part of a seed counts
   * @param sum whether it counts in the means
   */
  void step(double[] weights, double[] exactWeights, boolean sum) {
    if (steps++ % STEPS_BETWEEN_REVIEWS == 0) {
      review(weights);
    }
    Arrays.fill(price, 0);
    Arrays.fill(charge, 0);
    System.arraycopy(settled, 0, reached, 0, settled.length);
    for (int slot = 0; slot < part.length; slot++) {
      double square = (part[slot] + 1e-3) * (part[slot] + 1e-3);
      liability[slot] = square * square;
    }
    for (int i = 0; i < open.size(); i++) {
      if (i % 1024 == 0) {
        hypergraph.run.checkpoint();
      }
      int edge = open.getInt(i);
      int cell = hypergraph.edges.cell()[edge];
      double mass = hypergraph.edges.weight()[edge] * hypergraph.mass[cell];
      double weight = mass * weights[cell];
      reached[cell] += mass * (weight < 0 ? chargeOut(edge, weight) : priceOut(edge, weight));
      multiplierSum[edge] += sum ? multiplier[edge] : 0;
    }
    summed += sum ? 1 : 0;
    for (int slot = 0; slot < part.length; slot++) {
      chargeSum[slot] += sum ? charge[slot] : 0;
      price[slot] += charge[slot] + hypergraph.exact(slot) * exactWeights[cellOf(slot)];
    }
    move();
  }

  /** The mean multiplier of an edge of positive weight. It is 0 if a sentinel cut it short. */
  double multiplier(int edge) {
    return Math.min(1, multiplierSum[edge] / summed);
  }

  /** The mean of what the edges of negative weight charge a slot, which is not positive. */
  double charge(int slot) {
    return chargeSum[slot] / summed;
  }

  /** By cell, the mass of the edges that the fractional selection hit in the last step. */
  double[] reached() {
    return reached.clone();
  }

  /** The shares of the fractional selection in the last step. */
  double[] shares() {
    double[] shares = new double[hypergraph.unit.length];
    for (int cell = 0; cell < reached.length; cell++) {
      for (int share : hypergraph.cells.shares(cell)) {
        shares[share] += reached[cell] * hypergraph.unit[share];
      }
    }
    for (int slot = 0; slot < part.length; slot++) {
      for (int share : hypergraph.cells.shares(cellOf(slot))) {
        shares[share] += ahead[slot] * hypergraph.exact(slot) / hypergraph.model.size(share);
      }
    }
    return shares;
  }

  /** The part that the fractional selection has of each node that it uses. */
  Int2DoubleMap parts() {
    Int2DoubleMap parts = new Int2DoubleOpenHashMap();
    for (int slot = 0; slot < part.length; slot++) {
      if (part[slot] > 0) {
        parts.put(hypergraph.node(slot), part[slot]);
      }
    }
    return parts;
  }

  private int cellOf(int slot) {
    return hypergraph.cells.of(hypergraph.node(slot));
  }

  /** Sets the edges aside that rest, and paces each slot by the weight of its others. */
  private void review(double[] weights) {
    open.clear();
    Arrays.fill(settled, 0);
    Arrays.fill(pace, 0);
    double usual = hypergraph.cells.meanMagnitude(weights) + 1e-30;
    int[] members = sets.values();
    for (int edge = 0; edge < sets.size(); edge++) {
      if (edge % 1024 == 0) {
        hypergraph.run.checkpoint();
      }
      int cell = hypergraph.edges.cell()[edge];
      double mass = hypergraph.edges.weight()[edge] * hypergraph.mass[cell];
      double hits = hits(edge, part);
      if (steps == 1) {
        multiplier[edge] = (float) Math.max(0, Math.min(1, 1.5 - hits));
      }
      if (weights[cell] >= 0 && hits >= SETTLED_HITS && !isCut(edge)) {
        multiplier[edge] = 0;
        settled[cell] += mass;
      } else {
        open.add(edge);
        double weight = mass * Math.max(Math.abs(weights[cell]), usual / 4);
        for (int i = sets.begin(edge), end = sets.end(edge); i < end; i++) {
          pace[members[i]] += weight;
        }
      }
    }
    Arrays.setAll(pace, slot -> SELECTION_PACE / (pace[slot] + usual));
  }

  private boolean isCut(int edge) {
    // A sample that is cut short holds just its root and the sentinel.
    int[] members = sets.values();
    return isSentinel[members[sets.begin(edge)]] || isSentinel[members[sets.end(edge) - 1]];
  }

  private double hits(int edge, double[] parts) {
    int[] members = sets.values();
    double hits = 0;
    for (int i = sets.begin(edge), end = sets.end(edge); i < end; i++) {
      hits += parts[members[i]];
    }
    return hits;
  }

  /** Moves the multiplier, adds it to the prices, and returns how much of the edge is hit. */
  private double priceOut(int edge, double weight) {
    if (isCut(edge)) {
      multiplier[edge] = 0;
      return 1;
    }
    double hits = hits(edge, ahead);
    int from = sets.begin(edge);
    int to = sets.end(edge);
    double moved = to - from == 1 ? 1 : multiplier[edge] + MULTIPLIER_PACE * (1 - hits);
    moved = moved < 0 ? 0 : moved > 1 ? 1 : moved;
    multiplier[edge] = (float) moved;
    if (moved > 0) {
      int[] members = sets.values();
      for (int i = from; i < to; i++) {
        price[members[i]] += weight * moved;
      }
    }
    return 1 - moved + moved * hits;
  }

  /** Divides the weight among the slots, and returns how much of the edge is hit. */
  private double chargeOut(int edge, double weight) {
    int[] members = sets.values();
    double each = 1 / hits(edge, liability);
    double hit = 0;
    for (int i = sets.begin(edge), end = sets.end(edge); i < end; i++) {
      double own = liability[members[i]] * each;
      charge[members[i]] += weight * own;
      hit += own * ahead[members[i]];
    }
    return hit;
  }

  /**
   * Raises each part by its pace times its price, less its cost times the level at which the parts
   * use up the budget. With costs they need not, so the level is not negative.
   */
  private void move() {
    Constraint budget = hypergraph.budget;
    double low = budget.hasCosts() ? 0 : Double.POSITIVE_INFINITY;
    double high = budget.hasCosts() ? 0 : Double.NEGATIVE_INFINITY;
    for (int slot = 0; slot < part.length; slot++) {
      low = budget.hasCosts() ? 0 : Math.min(low, price[slot] - 1 / pace[slot]);
      high = cost[slot] == 0 ? high : Math.max(high, (price[slot] + 1 / pace[slot]) / cost[slot]);
    }
    double tolerance = 1e-3 * budget.costLimit() / budget.k();
    for (int step = 0; step < BISECTIONS; step++) {
      double level = (low + high) / 2;
      double sum = 0;
      for (int slot = 0; slot < part.length; slot++) {
        sum += cost[slot] * movedTo(slot, level);
      }
      low = sum > budget.costLimit() - tolerance ? level : low;
      high = sum < budget.costLimit() + tolerance ? level : high;
      if (low == high) {
        break;
      }
    }
    for (int slot = 0; slot < part.length; slot++) {
      double moved = movedTo(slot, high);
      ahead[slot] = 2 * moved - part[slot];
      part[slot] = moved;
    }
  }

  private double movedTo(int slot, double level) {
    double moved = part[slot] + pace[slot] * (price[slot] - level * cost[slot]);
    return moved > 1 || isIncluded[slot] ? 1 : moved < 0 ? 0 : moved;
  }
}
