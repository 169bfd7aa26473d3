package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.engine.loop.Candidate;
import dev.grapevine.engine.loop.Round;
import dev.grapevine.engine.loop.Search;
import dev.grapevine.engine.select.Constraint;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Gives any {@link Selector} its samples, and each of its selections the same certificate. */
final class FairSearch implements Search {
  /** The strata together start with this many samples. */
  private static final long FIRST_DRAWS = 1 << 10;

  /** A group far from both ends still gets this part of a round's size. */
  private static final double LEAST_PART = 1.0 / 8;

  /** A group counts as at an end within this many standard errors. */
  private static final double DOUBT = 6;

  private final Run run;
  private final FairSpread model;
  private final Strata strata;
  private final Constraint budget;
  private final Selector selector;
  private final ChoosingSamples samples;

  private final UnaryOperator<Answer> known;

  /** The last selection, which stays among the candidates so that a selector can start from it. */
  private int[] seeds;

  /** How much each stratum matters to choosing, from 0 to 1. */
  private final double[] nearness;

  private WeightFit fit;
  private double widestValue;
  private double work;
  private int checks;

  /**
   * Starts with no samples.
   *
   * @param first k allowed nodes, which will be candidates
   * @param known adds to an answer what is proved without samples
   */
  FairSearch(
      Run run,
      FairSpread model,
      Constraint budget,
      Selector selector,
      int[] first,
      UnaryOperator<Answer> known) {
    this.run = run;
    this.model = model;
    this.budget = budget;
    this.selector = selector;
    this.known = known;
    seeds = first;
    run.reserve(Strata.bytes(model));
    strata = new Strata(model);
    samples = new ChoosingSamples(run, strata, budget);
    fit = WeightFit.none(model);
    nearness = new double[strata.count()];
    Arrays.fill(nearness, 1);
  }

  int strata() {
    return strata.count();
  }

  /** What plain greedy's seeds would be worth if they reached all groups evenly. */
  double widestValue() {
    return widestValue;
  }

  /** About how many visits to a node the last round's samples were worth. */
  double work() {
    return work;
  }

  @Override
  public long firstSize() {
    return FIRST_DRAWS / strata.count();
  }

  @Override
  public Candidate choose(Round round) {
    Samples fresh = samples.grow(sizes(round.size()), selector, seeds);
    Samples all = samples.all();
    int[] kept =
        IntStream.concat(Arrays.stream(all.sentinels()), fit.parts().keySet().intStream())
            .toArray();
    int[] candidates = Candidates.choose(run, all, budget, seeds, kept);
    try (Hypergraph hypergraph = new Hypergraph(run, all, budget, candidates)) {
      int[] slots = hypergraph.feasible(selector.select(hypergraph));
      seeds = hypergraph.nodes(slots);
      Proposal best = Proposal.of(hypergraph, slots).orBetter(samples.rivals(), hypergraph);
      double widest = new Greedy(hypergraph, Greedy.filled(hypergraph)).share(model.everyone());
      widestValue = model.objective().most() * widest;
      double price = 1 - best.shares()[model.everyone()] / widest;
      double error = hypergraph.error(best.shares()[model.everyone()]);
      Arrays.setAll(
          nearness, i -> Walks.nearness(model.objective(), best.shares(), i, DOUBT * error, error));
      Survey survey = new Survey(hypergraph, best.seeds(), best.shares());
      work = survey.roundWork();
      NegativeValue advice = new NegativeValue(hypergraph, best, selector.anew().isPresent());
      Candidate.Bound bound = boundAndRefit(round, fresh, hypergraph, candidates);
      return new Candidate(
          best.picks(),
          model.value(best.shares()),
          Optional.of(bound),
          check -> {
            Measured measured = survey.check(check, checks++);
            Answer answer =
                known.apply(
                    model.answer(best.picks(), measured.objective(), measured.shares(), price));
            return advice.explain(answer, measured);
          });
    }
  }

  /** The bound takes the fit of the earlier samples, while the next one is made beside it. */
  private Candidate.Bound boundAndRefit(
      Round round, Samples fresh, Hypergraph all, int[] candidates) {
    WeightFit earlier = fit;
    Candidate.Bound[] bound = new Candidate.Bound[1];
    try (Hypergraph own = new Hypergraph(run, fresh, budget, candidates)) {
      run.parallel(
          2,
          () ->
              task -> {
                if (task == 0) {
                  bound[0] = new OptimumBound(own, budget, earlier, round.risk()).compute();
                } else {
                  fit = earlier.on(all, seeds);
                }
              });
    }
    return bound[0];
  }

  /** A stratum gets samples for its nearness to an end, or for its weight in the bound. */
  private double[] sizes(long size) {
    double[] weights = fit.weights().byCell(strata.cells);
    double[] parts = new double[strata.count()];
    for (int cell = 0; cell < weights.length; cell++) {
      int[] own = strata.of(cell).toArray();
      for (int stratum : own) {
        parts[stratum] += Math.abs(weights[cell]) * strata.drawn(cell) / own.length;
      }
    }
    double mean = Math.max(Double.MIN_NORMAL, Arrays.stream(parts).average().orElseThrow());
    double[] sizes = new double[parts.length];
    Arrays.setAll(
        sizes,
        i -> selector.enough(i, size, Math.max(LEAST_PART, (nearness[i] + parts[i] / mean) / 2)));
    return sizes;
  }
}
