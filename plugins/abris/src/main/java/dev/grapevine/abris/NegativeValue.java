package dev.grapevine.abris;

import dev.grapevine.api.answer.Answer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Explains a selection that is worth less than choosing no seed, and what would help. */
final class NegativeValue {
  private static final String NO_RATIO =
      "The disparity may cost more than the spread is worth, so no ratio is certified.";

  /** Larger budgets are tried up to this many times k, or times the number of groups. */
  private static final int LARGEST_FACTOR = 4;

  /** Another budget must be worth this many standard errors on the choosing samples. */
  private static final double CLEARLY = 2;

  private static final int THINNED_ENTRIES = 1 << 19;

  /** Greedy's steps together look at no more gains than this. */
  private static final double MOST_GAINS = 1 << 28;

  private final FairSpread model;
  private final int k;
  private final boolean hasCosts;
  private final boolean searched;
  private final Optional<Integer> betterBudget;

  /**
   * Looks for a better budget if the proposal looks negative.
   *
   * @param searched whether the algorithm seeks the best objective
   */
  NegativeValue(Hypergraph hypergraph, Proposal proposal, boolean searched) {
    model = hypergraph.model;
    k = hypergraph.k;
    hasCosts = hypergraph.budget.hasCosts();
    this.searched = searched;
    betterBudget =
        searched && !hasCosts && model.value(proposal.shares()) < 0
            ? betterBudget(hypergraph)
            : Optional.empty();
  }

  /** Adds the notes that a checked answer calls for. */
  Answer explain(Answer answer, Measured measured) {
    if (measured.objective().lower() >= 0) {
      return answer;
    }
    Answer noted = answer.isOptimal() ? answer : answer.withNote(NO_RATIO);
    return measured.objective().estimate() >= 0 ? noted : noted.withNote(advice(measured));
  }

  private String advice(Measured measured) {
    String verb = measured.objective().upper() < 0 ? "is" : "seems to be";
    String subject =
        searched
            ? "Every selection" + (hasCosts ? "" : " of " + seeds(k)) + " that was found "
            : "This selection ";
    double even = model.spread(measured.shares()) / model.disparity(measured.shares());
    String gamma =
        new BigDecimal(even).round(new MathContext(2, RoundingMode.DOWN)).toPlainString();
    return subject
        + verb
        + " worth less than choosing none. These seeds break even at about --gamma "
        + gamma
        + ", and gain below that."
        + betterBudget
            .map(other -> " At the present gamma, -k " + other + " is likely to gain.")
            .orElse(searched ? "" : " The algorithm auto may find a better one.");
  }

  private static String seeds(int count) {
    return count == 1 ? "1 seed" : count + " seeds";
  }

  /** A budget near k at which greedy on the objective is clearly positive. */
  private Optional<Integer> betterBudget(Hypergraph whole) {
    long most =
        Math.min(
            Math.min(whole.slotCount(), (long) LARGEST_FACTOR * Math.max(k, model.everyone())),
            (long) (MOST_GAINS / whole.slotCount() / model.everyone()));
    List<Integer> positive = new ArrayList<>();
    try (Hypergraph thinned = whole.thinned(THINNED_ENTRIES)) {
      Coverage coverage = new Coverage(thinned, Marginals.of(whole, whole.budget.included()));
      Greedy exact = new Greedy(whole, whole.budget.included());
      while (coverage.size() < most && (positive.isEmpty() || coverage.size() < k)) {
        int slot = nextSlot(whole, coverage);
        coverage.add(slot);
        exact.add(slot);
        double[] shares = exact.shares();
        double error = 2 * model.objective().top() * whole.error(shares[Objective.best(shares)]);
        if (exact.size() != k && model.value(shares) > CLEARLY * error) {
          positive.add(exact.size());
        }
      }
    }
    return positive.stream().min(Comparator.comparingInt(size -> Math.abs(size - k)));
  }

  /** Where several groups tie at the bottom no one seed helps, so the objective is smoothed. */
  private int nextSlot(Hypergraph hypergraph, Coverage coverage) {
    hypergraph.run.checkpoint();
    double[] shares = coverage.shares();
    double softness =
        Math.max(Arrays.stream(shares).max().orElseThrow(), 1.0 / model.graph().nodeCount());
    SmoothObjective objective = new SmoothObjective(model.objective(), softness);
    int best = -1;
    double most = Double.NEGATIVE_INFINITY;
    for (int slot = 0; slot < hypergraph.slotCount(); slot++) {
      double value =
          coverage.contains(slot) ? most : objective.value(coverage.sharesWith(slot, shares));
      if (value > most) {
        most = value;
        best = slot;
      }
    }
    return best;
  }
}
