package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.Grass;
import dev.grapevine.tlrm.Side;
import dev.grapevine.tlrm.model.Exposure;
import dev.grapevine.tlrm.model.GroupDraws;
import dev.grapevine.tlrm.model.Strata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The samples to choose on: a main pool with victims drawn by loss, and top-ups for its groups. */
final class Pools {
  /** A search for unseen groups grows by this factor, until it has this many victims. */
  private static final int SEARCH_GROWTH = 4;

  private static final int ENOUGH_FOUND = 32;

  /** A search finds the likeliest of those groups, so a round may make several. */
  private static final int MOST_SEARCHES = 4;

  /** A pool, with the sampler that can replay its worlds. */
  record Layer(Grass grass, Pool samples) {}

  private final Run run;
  private final Sampling sampling;
  private final Strata strata;
  private final GroupDraws groupDraws;
  private final List<Layer> layers = new ArrayList<>();
  private final Pool main;
  private final Pool lower;
  private final MaxCoverage lowerCoverage;
  private final CutBound cutBound;
  private final Constraint budget;
  private Exposure toppedUp;

  Pools(Run run, Sampling sampling, Constraint budget) {
    this.run = run;
    this.sampling = sampling;
    this.budget = budget;
    Graph graph = sampling.scenario().graph();
    strata = sampling.scenario().strata();
    groupDraws = sampling.groupDraws();
    toppedUp = Exposure.none(strata);
    lowerCoverage = new MaxCoverage(run, graph.nodeCount(), budget);
    main = open(sampling.outbreak().victims(), "choose");
    lower = Grass.sets(run, main, Side.LOWER);
    // Only the main pool may bound anything, since the top-ups follow from what was seen.
    cutBound = new CutBound(run, graph, budget, main);
  }

  /** Grows the main pool to a round's size, and tops it up. */
  Evidence growTo(long size) {
    Exposure own = exposure(main, groupDraws.byLoss(size));
    double affordable = GroupDraws.affordable(size);
    for (int searches = 0; searches < MOST_SEARCHES && search(own, affordable); searches++) {
      // Each search does the work.
    }
    Exposure before = own.plus(toppedUp);
    double wanted = groupDraws.usual(own.victims());
    groupDraws
        .topUp(group -> wanted - before.reached()[group], before, affordable)
        .ifPresent(
            draws ->
                toppedUp = toppedUp.plus(exposure(open(draws.victims(), "top-up/" + size), draws)));
    Evidence.Sandwich sandwich =
        new Evidence.Sandwich(
            size,
            own,
            lowerCoverage.picks(lower.growTo(size)),
            cutBound.byFirstCuts(size),
            budget.takeInOrder(Arrays.stream(cutBound.likeliest())));
    return new Evidence(run, sampling, budget, layers, own.plus(toppedUp), sandwich);
  }

  /** How many victims the main pool has. */
  long victims() {
    return main.blocks().stream().mapToLong(SampleBlock::size).sum();
  }

  /** The bound on the main pool. */
  CutBound cutBound() {
    return cutBound;
  }

  /** Looks for victims in the groups that have none, and says whether it found any. */
  private boolean search(Exposure own, double affordable) {
    Optional<GroupDraws.Draws> most = groupDraws.search(own.plus(toppedUp), affordable);
    if (most.isEmpty()) {
      return false;
    }
    Pool samples = open(most.get().victims(), "search/" + layers.size());
    for (long count = Grid.SMALLEST; ; count *= SEARCH_GROWTH) {
      Exposure found = exposure(samples, most.get().withCount(Math.min(count, most.get().count())));
      if (found.victims() >= ENOUGH_FOUND || count >= most.get().count()) {
        toppedUp = toppedUp.plus(found);
        return found.victims() > 0;
      }
    }
  }

  private Pool open(Victims victims, String name) {
    Grass grass = sampling.grass(victims);
    Pool samples = run.pool(grass, name);
    layers.add(new Layer(grass, samples));
    return samples;
  }

  /** Makes the draws, and counts their victims. */
  private Exposure exposure(Pool samples, GroupDraws.Draws draws) {
    double[] reached = new double[strata.count()];
    for (SampleBlock block : samples.growTo(draws.count()).blocks()) {
      run.checkpoint();
      for (int sample = 0; sample < block.size(); sample++) {
        reached[strata.of(Grass.root(block, sample))]++;
      }
    }
    return new Exposure(draws.rates(), reached);
  }
}
