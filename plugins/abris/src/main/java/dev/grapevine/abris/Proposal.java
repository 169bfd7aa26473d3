package dev.grapevine.abris;

import dev.grapevine.api.answer.Pick;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A selection, with the shares that the samples which chose it show. */
record Proposal(List<Pick> picks, double[] shares) {
  /** A selection that is behind by this many standard errors is not measured again. */
  private static final double CLEARLY = 4;

  /** Gives each slot what it adds to the objective of those before it. */
  static Proposal of(Hypergraph hypergraph, int[] slots) {
    List<Pick> picks = new ArrayList<>();
    Greedy selection = new Greedy(hypergraph);
    for (int slot : slots) {
      double before = hypergraph.model.value(selection.shares());
      selection.add(slot);
      double gain = hypergraph.model.value(selection.shares()) - before;
      picks.add(Pick.seed(hypergraph.node(slot), gain));
    }
    return new Proposal(picks, selection.shares());
  }

  int[] seeds() {
    return picks.stream().mapToInt(Pick::node).toArray();
  }

  /**
   * This one, which the hypergraph chose, or a rival that a {@link Survey} of both finds better.
   */
  Proposal orBetter(List<Proposal> rivals, Hypergraph hypergraph) {
    FairSpread model = hypergraph.model;
    Objective objective = model.objective();
    double error =
        (objective.spread() + objective.top() + objective.bottom())
            * hypergraph.error(shares[Objective.best(shares)]);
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
                new Proposal(
                    one.picks, new Survey(hypergraph, one.seeds(), one.shares).shares("rivals")))
        .max(Comparator.comparingDouble(one -> model.value(one.shares)))
        .orElseThrow();
  }
}
