package dev.grapevine.engine.coverage;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.internal.dual.WholeItems;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.loop.Progress;
import dev.grapevine.engine.loop.Step;
import dev.grapevine.engine.loop.StoppingRule;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.NodeHeap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The stopping rule of OPIM-C (Tang, Tang, Xiao and Yuan, "Online processing algorithms for
 * influence maximization", 2018): double both pools until its own bounds prove 1 - 1/e - epsilon,
 * which then holds with probability 1 - delta. The expected cost is O((k log n + log(1/delta)) (n +
 * m) / epsilon²).
 *
 * <p>The paper tries every prefix of greedy's selection for its upper bound. For a large k this
 * tries {@value #MOST_PREFIXES} of them, which can only delay the stop. With costs, where greedy
 * need not reach 1 - 1/e, it also stops once no more samples could prove that.
 */
public final class OpimRule implements StoppingRule {
  private static final int MOST_PREFIXES = 64;

  /** A lower bound that is this part of the count has little left to gain. */
  private static final double SETTLED = 0.99;

  private final Run run;
  private final Pool pool;
  private final Constraint budget;
  private final int nodeCount;
  private final double scale;
  private final double goal;
  private final double logRisk;

  /** For greedy on this pool of whole sets, whose objective is at most {@code scale}. */
  public OpimRule(Problem problem, Run run, Pool pool, Constraint budget, double scale) {
    this.run = run;
    this.pool = pool;
    this.budget = budget;
    this.scale = scale;
    nodeCount = problem.graph().nodeCount();
    goal = StoppingRule.greedyRatio() - StoppingRule.epsilon(problem, StoppingRule.greedyRatio());
    int doublings = Long.numberOfTrailingZeros(Grid.LARGEST / Grid.SMALLEST) + 1;
    logRisk = Math.log(3 * doublings / problem.delta());
  }

  @Override
  public Step next(Progress progress) {
    double checked = progress.answer().objective().estimate() / scale * progress.checkSize();
    return isMet(progress.candidate().nodes(), checked)
        ? new Step.Stop(StopReason.COMPLETED)
        : new Step.Draw(2.0 * progress.chooseSize(), 2.0 * progress.checkSize());
  }

  /** The paper's test, given how many sets greedy's seeds hit in a second pool of the same size. */
  public boolean isMet(int[] seeds, double checked) {
    double a = logRisk;
    double lower = Math.pow(Math.sqrt(checked + 2 * a / 9) - Math.sqrt(a / 2), 2) - a / 18;
    double upper = Math.pow(Math.sqrt(bestCoverage(seeds) + a / 2) + Math.sqrt(a / 2), 2);
    return lower >= goal * upper
        || (budget.hasCosts() && checked > 0 && lower >= SETTLED * checked);
  }

  /** The least, over greedy's prefixes, of their coverage plus the k largest gains beside them. */
  private long bestCoverage(int[] seeds) {
    List<SampleBlock> blocks = pool.blocks();
    try (SampleIndex index = new SampleIndex(run, blocks, nodeCount)) {
      int[] gains = new int[nodeCount];
      Arrays.setAll(gains, node -> index.end(node) - index.begin(node));
      int[] candidates =
          IntStream.range(0, nodeCount)
              .filter(node -> gains[node] > 0 && budget.allows(node))
              .toArray();
      int[] firstSample = IntStream.rangeClosed(0, blocks.size()).map(index::firstSample).toArray();
      BitSet covered = new BitSet();
      int included = budget.included().length;
      long best = included == 0 ? largestSum(candidates, gains) : Long.MAX_VALUE;
      int stride = seeds.length / MOST_PREFIXES + 1;
      for (int prefix = 1; prefix <= seeds.length; prefix++) {
        int seed = seeds[prefix - 1];
        for (int i = index.begin(seed), block = 0; i < index.end(seed); i++) {
          int sample = index.sample(i);
          while (firstSample[block + 1] <= sample) {
            block++;
          }
          if (!covered.get(sample)) {
            covered.set(sample);
            forget(blocks.get(block), sample - firstSample[block], gains);
          }
        }
        if (prefix >= included && (seeds.length - prefix) % stride == 0) {
          best = Math.min(best, covered.cardinality() + largestSum(candidates, gains));
        }
      }
      return best;
    }
  }

  private void forget(SampleBlock block, int sample, int[] gains) {
    run.checkpoint();
    for (int i = block.begin(sample); i < block.end(sample); i++) {
      gains[block.values()[i]]--;
    }
  }

  private long largestSum(int[] candidates, int[] gains) {
    run.checkpoint();
    if (budget.hasCosts()) {
      double[] prices = Arrays.stream(candidates).mapToDouble(node -> gains[node]).toArray();
      double[] costs = Arrays.stream(candidates).mapToDouble(budget::cost).toArray();
      return (long)
          WholeItems.bound(prices, costs, Room.of(budget).budget(), 0, new boolean[costs.length])
              .price();
    }
    NodeHeap heap =
        new NodeHeap(
            candidates.clone(),
            Arrays.stream(candidates).mapToDouble(node -> gains[node]).toArray());
    long sum = 0;
    for (int taken = 0;
        taken < budget.k() - budget.included().length && !heap.isEmpty();
        taken++, heap.removeTop()) {
      sum += (long) heap.topKey();
    }
    return sum;
  }
}
