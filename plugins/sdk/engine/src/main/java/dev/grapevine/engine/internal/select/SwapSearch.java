package dev.grapevine.engine.internal.select;

import dev.grapevine.api.Run;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Local search: replaces each chosen node in turn by the best one that fits its place, until none
 * moves or the effort is spent. The objective never falls, and need not be submodular.
 *
 * <p>A turn asks for the gain of every candidate that fits, so the objective should keep its gains
 * up to date, or the candidates be few.
 */
public final class SwapSearch {
  private static final int MOST_SWEEPS = 8;

  /** An objective, at a selection that changes. */
  public interface Objective {
    /** What a node that is not in the selection would add to it. */
    double gain(int node);

    void add(int node);

    void remove(int node);
  }

  private final Run run;
  private final Constraint constraint;
  private final Objective objective;
  private final int[] candidates;
  private final BitSet members = new BitSet();
  private final int[] taken;
  private long asked;
  private double unspent;

  private SwapSearch(Run run, Constraint constraint, Objective objective, int[] candidates) {
    this.run = run;
    this.constraint = constraint;
    this.objective = objective;
    this.candidates = candidates;
    taken = new int[constraint.parts()];
  }

  /**
   * Improves a feasible selection, and leaves the objective at the result.
   *
   * @param objective it holds the fixed nodes and the others already
   * @param fixed how many of the first nodes must stay, besides any included ones that lead them
   * @param effort no turn starts once this many candidates have been looked at
   * @return the nodes, with each new one in the place of the one that it replaced
   */
  public static int[] improve(
      Run run,
      Constraint constraint,
      Objective objective,
      int[] nodes,
      int fixed,
      int[] candidates,
      long effort) {
    SwapSearch search = new SwapSearch(run, constraint, objective, candidates);
    Arrays.stream(nodes).forEach(search::enter);
    int[] chosen = nodes.clone();
    search.unspent = Room.left(constraint, nodes);
    int first = Math.min(chosen.length, Math.max(fixed, constraint.included().length));
    int places = chosen.length - first;
    long turns = (long) MOST_SWEEPS * places;
    for (long turn = 0, unmoved = 0;
        unmoved < places && turn < turns && search.asked < effort;
        turn++) {
      int place = first + (int) (turn % places);
      int next = search.replace(chosen[place]);
      unmoved = next == chosen[place] ? unmoved + 1 : 1;
      chosen[place] = next;
    }
    return chosen;
  }

  private int replace(int leaving) {
    objective.remove(leaving);
    int home = constraint.partOf(leaving);
    taken[home]--;
    unspent += constraint.cost(leaving);
    int best = leaving;
    double most = objective.gain(leaving);
    for (int node : candidates) {
      run.checkpoint();
      if (!members.get(node)
          && fits(constraint.partOf(node), home)
          && constraint.cost(node) <= unspent) {
        double gain = objective.gain(node);
        if (gain > most) {
          most = gain;
          best = node;
        }
      }
    }
    asked += candidates.length;
    members.clear(leaving);
    enter(best);
    unspent -= constraint.cost(best);
    objective.add(best);
    return best;
  }

  /** A place may go to another part only if that has room and its own part can spare it. */
  private boolean fits(int part, int home) {
    return part == home
        || (part != Constraint.BARRED
            && taken[part] < constraint.most(part)
            && taken[home] >= constraint.least(home));
  }

  private void enter(int node) {
    members.set(node);
    taken[constraint.partOf(node)]++;
  }
}
