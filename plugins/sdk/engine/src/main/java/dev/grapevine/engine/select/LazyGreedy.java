package dev.grapevine.engine.select;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import java.util.ArrayList;
import java.util.List;

/**
 * Greedy choice that recomputes only the gains that might be the largest (Minoux, 1978; CELF in
 * Leskovec et al., 2007). On a monotone submodular objective it is exactly greedy, and so reaches 1
 * - 1/e of the optimum under a budget and 1/2 under quotas. On any other it is a heuristic.
 */
public final class LazyGreedy {
  /** An objective, at the set that has been added so far. */
  public interface Gains {
    double gain(int node);

    void add(int node);
  }

  private LazyGreedy() {}

  /**
   * Adds nodes to a selection until it is full or none gains anything.
   *
   * @param candidates keyed by an upper bound on their gain, which may be infinite
   * @return the nodes added, as seeds
   */
  public static List<Pick> extend(
      Run run, Constraint.Selection selection, NodeHeap candidates, Gains gains) {
    List<Pick> picks = new ArrayList<>();
    while (!selection.isFull() && !candidates.isEmpty() && candidates.topKey() > 0) {
      run.checkpoint();
      int node = candidates.topNode();
      if (!selection.canAdd(node)) {
        candidates.removeTop();
        continue;
      }
      double gain = gains.gain(node);
      candidates.updateTop(gain);
      if (gain > 0 && candidates.topNode() == node) {
        candidates.removeTop();
        selection.add(node);
        gains.add(node);
        picks.add(Pick.seed(node, gain));
      }
    }
    return picks;
  }
}
