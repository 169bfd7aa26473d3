package dev.grapevine.abris;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.select.Constraint;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Looks for the {@link Tariff} with the lowest bound, on the first samples of the choosing strata.
 *
 * <p>The best weighted spread is convex in the charges, clipping included. Greedy stands in for the
 * best set, whose shares among the nodes of positive weight give a subgradient. A poor fit only
 * loosens the bound.
 */
final class TariffFit {
  private static final int STEPS = 32;
  private static final double FIRST_STEP = 0.2;
  private static final double FIRST_STEP_AGAIN = 0.08;
  private static final double SHRINK = 0.88;

  /** The pilot holds about this many entries at most, or two for each node if that is more. */
  private static final long ENTRIES = 1 << 21;

  private static final long DRAWS_PER_NODE = 64;
  private static final long FEWEST_DRAWS = 1 << 12;

  private final Run run;
  private final FairSpread model;
  private final Constraint budget;
  private Tariff best;
  private long fittedDraws;
  private boolean pilotIsFull;

  TariffFit(Run run, FairSpread model, Constraint budget) {
    this.run = run;
    this.model = model;
    this.budget = budget;
    best = Tariff.free(model);
  }

  /** Whether the last fit had the largest pilot that it will ever get. */
  boolean isFinal() {
    return model.penalty() == 0 || pilotIsFull;
  }

  /** The same tariff as last time, unless the strata now allow a much larger pilot. */
  Tariff on(List<Pool> strata, int[] candidates) {
    if (model.penalty() == 0) {
      return best;
    }
    List<List<SampleBlock>> pilot = strata.stream().map(this::firstBlocks).toList();
    long draws = pilot.stream().flatMap(List::stream).mapToLong(SampleBlock::draws).sum();
    pilotIsFull =
        IntStream.range(0, strata.size())
            .allMatch(i -> pilot.get(i).size() < strata.get(i).blocks().size());
    if (draws < 1.5 * fittedDraws) {
      return best;
    }
    try (WeightedGreedy greedy = new WeightedGreedy(run, model, budget, pilot, candidates)) {
      Tariff tariff = best;
      double lowest = Double.POSITIVE_INFINITY;
      double length = fittedDraws == 0 ? FIRST_STEP : FIRST_STEP_AGAIN;
      for (int step = 0; step < STEPS; step++, length *= SHRINK) {
        WeightedGreedy.Outcome outcome = greedy.under(tariff);
        if (outcome.value() < lowest) {
          lowest = outcome.value();
          best = tariff;
        }
        tariff = tariff.toward(outcome.shares(), length);
      }
    }
    fittedDraws = draws;
    return best;
  }

  private List<SampleBlock> firstBlocks(Pool stratum) {
    int nodes = model.graph().nodeCount();
    long entries = Math.max(ENTRIES, 2L * nodes) / (model.everyone() + 1);
    long draws = Math.max(FEWEST_DRAWS, DRAWS_PER_NODE * nodes) / (model.everyone() + 1);
    List<SampleBlock> blocks = stratum.blocks();
    int count = 0;
    do {
      entries -= blocks.get(count).values().length;
      draws -= blocks.get(count).draws();
    } while (++count < blocks.size() && entries > 0 && draws > 0);
    return blocks.subList(0, count);
  }
}
