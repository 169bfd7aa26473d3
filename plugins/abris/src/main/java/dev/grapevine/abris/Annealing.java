package dev.grapevine.abris;

import dev.grapevine.api.sampling.Rng;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The algorithm {@code auto}: two {@link AnnealingChain}s, and then {@link Swaps} on an objective
 * that is as sharp as the samples allow. It has no guarantee, and its time follows the samples'.
 *
 * <p>One chain starts from the last round's answer, half cooled, and one from plain greedy or
 * ABRIS-G. Both move on a thinned hypergraph, and take their {@link Marginals} from the whole one.
 */
final class Annealing implements Selector {
  private static final int THINNED_ENTRIES = 1 << 19;

  /** The entries that a chain may touch, for each visit that the samples took. */
  private static final double EFFORT = 4;

  private static final double LEAST_WORK = 1 << 24;

  /** The most sweeps of a stage, which small problems reach first. */
  private static final int MOST_SWEEPS = 100;

  private static final int STAGES = 2;

  /**
   * Among a few seeds, one swap shifts all shares, which a chain's fixed levels undervalue. So this
   * number over k squared is how often swaps also start from a shaken selection.
   */
  private static final double RESTARTS = 200;

  /** The last softness, in standard errors of a share and for each root of the groups' number. */
  private static final double SOFTNESS = 0.5;

  /** Among equal worst shares, this much weight on the share of all nodes finds the widest. */
  private static final double TIE_BREAK = 1e-3;

  private int[] last = {};
  private int round;

  @Override
  public int[] select(Hypergraph whole) {
    round++;
    try (Hypergraph thinned = whole.thinned(THINNED_ENTRIES)) {
      int[] widest = whole.feasible(Greedy.filled(thinned));
      Search search = new Search(whole, thinned, new Greedy(thinned, widest).shares());
      int[] kept = whole.feasible(last.length == 0 ? AbrisG.greedy(thinned) : whole.slots(last));
      int[] fresh = round % 2 == 1 ? widest : whole.feasible(AbrisG.greedy(thinned));
      Marginals[] ends = new Marginals[2];
      whole.run.parallel(
          ends.length,
          () ->
              chain -> {
                Rng rng = whole.run.rng("annealing/" + round, chain);
                ends[chain] = chain == 0 ? search.from(kept, 0.5, rng) : search.from(fresh, 0, rng);
              });
      int[] best = search.rebalanced(search.best(Arrays.asList(ends)));
      last = whole.nodes(best);
      return best;
    }
  }

  @Override
  public Optional<Selector> anew() {
    return Optional.of(new Annealing());
  }

  /** One round's search. Of the marginals that it returns, only the slots and shares still hold. */
  private static final class Search {
    private final Hypergraph whole;
    private final Hypergraph thinned;
    private final SmoothObjective sharp;
    private final double usualShare;

    Search(Hypergraph whole, Hypergraph thinned, double[] widest) {
      this.whole = whole;
      this.thinned = thinned;
      Objective exact = whole.model.objective();
      usualShare = Math.max(widest[widest.length - 1], 1.0 / whole.model.graph().nodeCount());
      double error = Math.max(whole.error(usualShare), 1e-6 * usualShare);
      sharp =
          new SmoothObjective(
              exact.spread() > 0 ? exact : new Objective(TIE_BREAK, exact.top(), exact.bottom()),
              SOFTNESS * error * Math.sqrt(whole.model.everyone()));
    }

    Marginals best(List<Marginals> selections) {
      return Collections.max(
          selections, Comparator.comparingDouble(one -> sharp.value(one.shares())));
    }

    /** The best selection of a chain that begins at this time of its schedule, or its start. */
    Marginals from(int[] start, double time, Rng rng) {
      AnnealingChain chain = new AnnealingChain(thinned, sharp, usualShare, rng);
      double work = Math.max(LEAST_WORK, EFFORT * whole.samples.work()) / STAGES;
      Marginals now = Marginals.of(whole, start);
      Marginals best = Marginals.of(whole, descend(now.copy()));
      for (int stage = 0; stage < STAGES; stage++) {
        double from = time + (1 - time) * stage / STAGES;
        double to = time + (1 - time) * (stage + 1) / STAGES;
        int[] found = chain.run(new Coverage(thinned, now), from, to, work, MOST_SWEEPS);
        now = Marginals.of(whole, descend(Marginals.of(whole, found)));
        best = best(List.of(best, now));
      }
      int size = best.slots().length;
      double restarts =
          Math.min(
              whole.k == 1 || size == 0 ? 0 : RESTARTS / size / size,
              work / (whole.edges.entries() + whole.slotCount()));
      for (int restart = 1; restart <= restarts; restart++) {
        int[] found = descend(Marginals.of(whole, shaken(best.slots(), rng)));
        best = best(List.of(best, Marginals.of(whole, found)));
      }
      return best;
    }

    /** Random slots in place of all but one of the seeds. */
    private int[] shaken(int[] slots, Rng rng) {
      IntStream drawn = IntStream.generate(() -> rng.nextInt(whole.slotCount()));
      IntStream kept = IntStream.of(slots[rng.nextInt(slots.length)]);
      // With costs the size may change, so one more slot is drawn.
      int count = whole.budget.hasCosts() ? slots.length : slots.length - 1;
      return whole.budget.takeInOrder(
          IntStream.concat(drawn.limit(count), IntStream.concat(kept, Arrays.stream(slots))));
    }

    /**
     * Swaps level the shares on the samples, so the samples' errors become a real gap. The errors
     * that a survey finds hold for nearby selections too, so a few more swaps close most of it.
     */
    int[] rebalanced(Marginals chosen) {
      int[] slots = whole.feasible(chosen.slots());
      if (!sharp.exact().weighsGroups()) {
        return slots;
      }
      Marginals rough = Marginals.of(whole, slots);
      Survey survey = new Survey(whole, whole.nodes(slots), rough.shares());
      return descend(rough.withShares(survey.shares("rebalance")));
    }

    private int[] descend(Marginals start) {
      return Swaps.descend(thinned, new Coverage(thinned, start), sharp);
    }
  }
}
