package dev.grapevine.engine.loop;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.internal.dual.Knapsack;
import dev.grapevine.engine.internal.dual.Relaxation;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;

/**
 * The dual bound on the optimum, for a {@link Search} whose objective is not plain coverage.
 *
 * <p>A <em>cut</em> of a sample is a set of nodes that every selection which wins the sample must
 * hit. A sample lists its cuts, each as distinct nodes followed by {@link #END}. One that nothing
 * can win is empty. Any cuts give a true bound, and more of them a tighter one. The bound follows
 * the constraint's count, costs, and included and barred nodes; quotas do not tighten it.
 *
 * @since 1.1.0
 */
public final class CutBound {
  /** Ends each cut of a sample. */
  public static final int END = Relaxation.END;

  private final Run run;
  private final int nodeCount;
  private final Constraint constraint;
  private final Relaxation relaxation;

  /** One instance serves all rounds of a solve, as each goes on from the last. */
  public CutBound(Run run, Graph graph, Constraint constraint) {
    this.run = run;
    this.constraint = constraint;
    nodeCount = graph.nodeCount();
    relaxation = new Relaxation(run, Knapsack.of(graph, constraint));
  }

  /**
   * Grows the pool to the round's size, and spends the round's risk on a bound.
   *
   * @param scale the value of a selection that wins every sample
   * @param known a feasible selection; the better it is, the sooner the bound is found
   * @throws IllegalArgumentException if the pool is larger, or a sample is not a list of cuts
   */
  public Candidate.Bound bound(Round round, Pool samples, double scale, int[] known) {
    if (samples.growTo(round.size()).draws() != round.size()) {
      throw new IllegalArgumentException(
          "the pool has " + samples.draws() + " samples, and the round " + round.size());
    }
    NodeSet chosen = NodeSet.of(known);
    long hit = 0;
    for (SampleBlock block : samples.blocks()) {
      run.checkpoint();
      for (int sample = 0; sample < block.size(); sample++) {
        hit += hitsEveryCut(chosen, block, sample) ? 1 : 0;
      }
    }
    return round.bound(relaxation.bound(samples.blocks(), known, (double) hit), scale);
  }

  /**
   * The included nodes, and then those that fit of the ones that the last bound valued most. They
   * may be too few. Unlike greedy, the bound sees nodes that only win together.
   */
  public int[] suggestion() {
    return constraint.takeInOrder(Arrays.stream(relaxation.likeliest()));
  }

  private boolean hitsEveryCut(NodeSet chosen, SampleBlock block, int sample) {
    int[] values = block.values();
    if (values[block.end(sample) - 1] != END) {
      throw new IllegalArgumentException("a sample's last cut lacks CutBound.END");
    }
    boolean every = true;
    boolean hit = false;
    for (int i = block.begin(sample); i < block.end(sample); i++) {
      if (values[i] == END) {
        every &= hit;
        hit = false;
      } else if (values[i] < 0 || values[i] >= nodeCount) {
        throw new IllegalArgumentException("a cut holds " + values[i] + ", which is no node");
      } else {
        hit |= chosen.contains(values[i]);
      }
    }
    return every;
  }
}
