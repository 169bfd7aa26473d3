package dev.grapevine.abris;

import dev.grapevine.api.answer.Pick;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A selection, as the samples that chose it see it.
 *
 * @param shares of each stratum
 */
record Proposal(List<Pick> picks, double[] shares) {
  /** A selection that is behind by this many standard errors is not measured again. */
  private static final double CLEARLY = 4;

  /** Sets these surveys apart from those of {@link BestOfSwaps}. */
  private static final int SURVEY = -1;

  static Proposal of(Hypergraph hypergraph, int[] seeds) {
    return new Proposal(hypergraph.picks(seeds), hypergraph.shares(seeds));
  }

  int[] seeds() {
    return picks.stream().mapToInt(Pick::node).toArray();
  }

  /**
   * This one, which the hypergraph chose, or a rival that a {@link Survey} of both finds better.
   */
  Proposal orBetter(List<Proposal> rivals, Hypergraph hypergraph) {
    FairSpread model = hypergraph.model;
    double largest = Math.min(0.5, Arrays.stream(shares).max().orElseThrow());
    double error =
        (model.graph().nodeCount() + 2 * model.penalty())
            * Math.sqrt(largest * (1 - largest) / hypergraph.draws(model.everyone()));
    List<Proposal> close =
        rivals.stream()
            .filter(rival -> model.value(rival.shares) > model.value(shares) - CLEARLY * error)
            .toList();
    if (close.isEmpty()) {
      return this;
    }
    return Stream.concat(Stream.of(this), close.stream())
        .map(
            one ->
                new Proposal(one.picks, Survey.shares(hypergraph, SURVEY, one.seeds(), one.shares)))
        .max(Comparator.comparingDouble(one -> model.value(one.shares)))
        .orElseThrow();
  }
}
