package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.engine.select.LazyGreedy;
import dev.grapevine.engine.select.NodeHeap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Greedy on a {@link Shortlist}, by gains that a {@link DegreePrior} has corrected. */
final class CorrectedGreedy implements LazyGreedy.CheapGains {
  private final Shortlist list;
  private final DegreePrior prior;
  private final long[] covered;
  private final List<Pick> picks = new ArrayList<>();

  private CorrectedGreedy(Shortlist list, DegreePrior prior) {
    this.list = list;
    this.prior = prior;
    covered = new long[list.index.sampleCount() / Long.SIZE + 1];
  }

  /** The picks with their plain gains, or none if the shortlist cannot fill the budget. */
  static List<Pick> choose(Run run, Shortlist list, int[] counts, DegreePrior prior) {
    CorrectedGreedy greedy = new CorrectedGreedy(list, prior);
    double[] ceilings =
        Arrays.stream(list.nodes)
            .mapToDouble(node -> prior.corrected(node, counts[node]))
            .toArray();
    Constraint.Selection selection = list.constraint.start();
    LazyGreedy.extend(run, selection, new NodeHeap(list.nodes.clone(), ceilings), greedy);
    return selection.isFull() ? greedy.picks : List.of();
  }

  @Override
  public double gain(int node) {
    return prior.corrected(node, list.gain(list.slotOf(node), covered));
  }

  @Override
  public IntToDoubleFunction forThread() {
    return this::gain;
  }

  @Override
  public void add(int node) {
    int slot = list.slotOf(node);
    picks.add(Pick.seed(node, list.gain(slot, covered)));
    list.cover(slot, covered);
  }
}
