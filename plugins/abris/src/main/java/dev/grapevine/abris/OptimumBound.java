package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.internal.dual.WholeItems;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.NodeHeap;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Bounds the optimum, which the paper does not.
 *
 * <p>Under any {@link GroupWeights} the best selection's value is at most the expected weight that
 * it reaches. Stake each sample with its root's weight over the density of such samples. That
 * selection is fixed before any sample, so one {@link SignedBet} bounds its expected weight by a
 * sum over the samples, which is linear in those that it hits. The multipliers of a {@link
 * Relaxation} bound that sum for every feasible selection, of candidates or not.
 *
 * <p>The weights, the bet and the number of samples must all be fixed before these are drawn. So
 * each round bounds on its new samples alone, with what the earlier ones showed. A sample that was
 * cut at a sentinel counts as hit if its weight is positive, and is otherwise charged only to nodes
 * that it is known to hold. So the bound holds for selections without the sentinels too.
 */
final class OptimumBound {
  private static final int FEWEST_STEPS = 20;
  private static final int MOST_STEPS = 64;

  /** The entries that the steps may touch, for each visit that the samples took. */
  private static final double EFFORT = 4;

  /** Far more than sums of doubles lose, as a part of the total weight. */
  private static final double ROUNDING = 1e-9;

  private final Hypergraph fresh;
  private final Constraint budget;
  private final WeightFit fit;
  private final Strata strata;

  /**
   * By cell: a node's weight, a sample's stake, its term if missed, and what a hit adds to that.
   */
  private final double[] weights;

  private final double[] stakes;
  private final double[] missTerms;
  private final double[] hitTerms;
  private final double guess;
  private final double variance;
  private final SignedBet bet;

  /** Takes samples that the fit has not seen, of every stratum that has any. */
  OptimumBound(Hypergraph fresh, Constraint budget, WeightFit fit, double risk) {
    this.fresh = fresh;
    this.budget = budget;
    this.fit = fit;
    strata = fresh.samples.strata();
    if (IntStream.range(0, fresh.mass.length)
        .anyMatch(cell -> fresh.mass[cell] == 0 && strata.drawn(cell) > 0)) {
      throw new IllegalArgumentException("a bound needs new samples of every stratum");
    }
    weights = fit.weights().byCell(fresh.cells);
    stakes = new double[weights.length];
    Arrays.setAll(stakes, cell -> weights[cell] * fresh.mass[cell]);
    guess = fit.hitRate();
    double spread = guess * (1 - guess) + 1.0 / (1 + Arrays.stream(fresh.samples.draws()).sum());
    variance = spread * sum(cell -> strata.drawn(cell) * weights[cell] * stakes[cell]);
    bet = SignedBet.on(variance, Arrays.stream(stakes).map(Math::abs).max().orElseThrow(), risk);
    missTerms = Arrays.stream(stakes).map(stake -> bet.term(stake, 0, guess)).toArray();
    hitTerms = new double[weights.length];
    Arrays.setAll(hitTerms, cell -> bet.term(stakes[cell], 1, guess) - missTerms[cell]);
  }

  Candidate.Bound compute() {
    int nodes = fresh.model.graph().nodeCount();
    long bytes = Relaxation.bytes(fresh) + 3L * Double.BYTES * nodes;
    try (Run.Reservation unused = fresh.run.reserve(bytes)) {
      Relaxation relaxation = relax();
      double[] prices = new double[nodes];
      Arrays.setAll(prices, node -> (1 - strata.chance(node)) * weights[fresh.cells.of(node)]);
      for (int slot = 0; slot < fresh.slotCount(); slot++) {
        prices[fresh.node(slot)] += relaxation.charge(slot);
      }
      double upper =
          bet.allowance()
              + guess * sum(cell -> strata.drawn(cell) * weights[cell])
              + ROUNDING * nodes * fresh.cells.meanMagnitude(weights);
      for (int stratum = 0; stratum < strata.count(); stratum++) {
        upper += price(stratum, relaxation, prices);
      }
      upper += largestTotal(prices);
      double margin = variance == 0 ? 0 : bet.allowance() + bet.size() * variance / 2;
      double most = fresh.model.objective().most();
      return new Candidate.Bound(Math.min(upper - margin, most), Math.min(upper, most));
    }
  }

  private Relaxation relax() {
    double[] byMass = new double[weights.length];
    Arrays.setAll(byMass, cell -> stakes[cell] == 0 ? 0 : hitTerms[cell] / fresh.mass[cell]);
    Relaxation relaxation = new Relaxation(fresh, fit.parts());
    double affordable =
        EFFORT * fresh.samples.work() / (fresh.edges.entries() + 16.0 * fresh.slotCount());
    int steps = (int) Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, affordable));
    for (int step = 0; step < steps; step++) {
      relaxation.step(byMass, weights, step >= steps / 2);
    }
    return relaxation;
  }

  /** Adds a stratum's samples to the prices of all nodes, and returns what is in no price. */
  private double price(int stratum, Relaxation relaxation, double[] prices) {
    double rest = 0;
    int number = 0;
    for (SampleBlock block : fresh.samples.blocks().get(stratum)) {
      fresh.run.checkpoint();
      int[] nodes = block.values();
      for (int sample = 0; sample < block.size(); sample++) {
        int root = nodes[block.begin(sample)];
        int cell = fresh.cells.of(root);
        int edge = fresh.edgeOf(stratum, number++);
        double term = hitTerms[cell];
        rest += missTerms[cell];
        if (term > 0) {
          double price = edge == EdgeMerger.NONE ? term : term * relaxation.multiplier(edge);
          rest += term - price;
          for (int i = block.begin(sample), end = block.end(sample); price > 0 && i < end; i++) {
            prices[nodes[i]] += price;
          }
        } else if (edge == EdgeMerger.NONE) {
          prices[root] += term;
        }
      }
    }
    return rest;
  }

  /** The largest total price of exactly k allowed nodes, or of any that the budget buys. */
  private double largestTotal(double[] prices) {
    Constraint.Selection start = budget.start();
    int[] others = IntStream.range(0, prices.length).filter(start::canAdd).toArray();
    double[] keys = Arrays.stream(others).mapToDouble(v -> prices[v]).toArray();
    double total = Arrays.stream(budget.included()).mapToDouble(v -> prices[v]).sum();
    if (budget.hasCosts()) {
      double[] costs = Arrays.stream(others).mapToDouble(budget::cost).toArray();
      return total
          + WholeItems.bound(keys, costs, Room.of(budget).budget(), 0, new boolean[keys.length])
              .price();
    }
    NodeHeap heap = new NodeHeap(others, keys);
    for (int taken = budget.included().length; taken < budget.k(); taken++, heap.removeTop()) {
      total += heap.topKey();
    }
    return total;
  }

  private double sum(IntToDoubleFunction ofCell) {
    return IntStream.range(0, weights.length).mapToDouble(ofCell).sum();
  }
}
