package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.internal.dual.Knapsack;
import dev.grapevine.engine.internal.dual.Relaxation;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.Grass;
import dev.grapevine.tlrm.Side;

/** Bounds how many victims of a growing pool of {@link Grass} samples any selection saves. */
public final class CutBound implements AutoCloseable {
  /** Further cuts are worth their work if the first ones leave a gap of this many deviations. */
  private static final double WIDE_GAP = 2;

  private final Pool upper;
  private final Pool cuts;
  private final MaxCoverage coverage;
  private final Relaxation relaxation;

  public CutBound(Run run, Graph graph, Constraint budget, Pool samples) {
    upper = Grass.sets(run, samples, Side.UPPER);
    cuts = Grass.cuts(run, samples);
    coverage = new MaxCoverage(run, graph.nodeCount(), budget);
    relaxation = new Relaxation(run, Knapsack.of(graph, budget));
  }

  /** Greedy on the first cuts of so many draws, with the bound that those alone give. */
  public Cover byFirstCuts(long draws) {
    return coverage.cover(upper.growTo(draws));
  }

  /**
   * The bound of the last {@link #byFirstCuts}, lowered by the further cuts where that is worth it.
   *
   * @param known a feasible selection, which saves about {@code saved} of the victims
   */
  public double byAllCuts(Cover first, int[] known, double saved) {
    return first.bound() - saved > WIDE_GAP * Math.sqrt(saved)
        ? Math.min(
            first.bound(), relaxation.bound(cuts.growTo(upper.draws()).blocks(), known, saved))
        : first.bound();
  }

  /** The nodes of which the last fractional selection had most, in that order. */
  int[] likeliest() {
    return relaxation.likeliest();
  }

  @Override
  public void close() {
    upper.close();
    cuts.close();
  }
}
