package dev.grapevine.engine.select;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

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

  /**
   * Submodular gains that cost less than a step through a large heap. Where many keys have gone
   * stale, all are recomputed at once and in parallel, which changes no pick.
   */
  public interface CheapGains extends Gains {
    /** As {@link #gain}, for one of several threads that ask at the same time. */
    IntToDoubleFunction forThread();
  }

  /** A smaller heap stays in the processor's cache, and its steps are cheap too. */
  private static final int LARGE_HEAP = 1 << 15;

  /** This many keys are recomputed together in about the time of one step through a large heap. */
  private static final int KEYS_PER_STEP = 16;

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
    int steps = 0;
    int refused = 0;
    while (!selection.isFull() && !candidates.isEmpty() && candidates.topKey() > 0) {
      run.checkpoint();
      if (candidates.size() >= LARGE_HEAP
          && ++steps > candidates.size() / KEYS_PER_STEP
          && gains instanceof CheapGains cheap) {
        candidates.updateAll(run, cheap::forThread);
        steps = 0;
        continue;
      }
      int node = candidates.topNode();
      if (!selection.canAdd(node)) {
        candidates.removeTop();
        // Once only lower quotas are open, most nodes are refused, and one pass drops them all.
        if (++refused > candidates.size() / KEYS_PER_STEP) {
          candidates.retain(selection::canAdd);
          refused = 0;
        }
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
