package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.internal.dual.Knapsack;
import dev.grapevine.engine.internal.dual.Relaxation;
import dev.grapevine.engine.internal.victims.Outbreak;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.Grass;
import dev.grapevine.tlrm.Side;
import dev.grapevine.tlrm.model.Strata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The samples to choose on: a main pool with victims drawn by loss, and top-ups for its strata. */
final class Pools {
  /** A pool, with the sampler that can replay its worlds. */
  record Layer(Grass grass, Pool samples) {}

  private final Run run;
  private final Sampling sampling;
  private final Strata strata;
  private final List<Layer> layers = new ArrayList<>();
  private final Pool lower;
  private final Pool upper;
  private final Pool cuts;
  private final MaxCoverage lowerCoverage;
  private final MaxCoverage upperCoverage;
  private final Relaxation relaxation;
  private final Constraint budget;
  private Strata.Exposure toppedUp;

  Pools(Run run, Sampling sampling, Constraint budget) {
    this.run = run;
    this.sampling = sampling;
    this.budget = budget;
    Graph graph = sampling.scenario().graph();
    strata = sampling.scenario().strata();
    toppedUp = new Strata.Exposure(new double[strata.count()], new double[strata.count()]);
    lowerCoverage = new MaxCoverage(run, graph.nodeCount(), budget);
    upperCoverage = new MaxCoverage(run, graph.nodeCount(), budget);
    relaxation = new Relaxation(run, Knapsack.of(graph, budget));
    Pool main = open(sampling.outbreak().victims(), "choose");
    lower = Grass.sets(run, main, Side.LOWER);
    upper = Grass.sets(run, main, Side.UPPER);
    cuts = Grass.cuts(run, main);
  }

  /** Grows the main pool to a round's size, and tops it up. */
  Evidence growTo(long size) {
    Outbreak outbreak = sampling.outbreak();
    Strata.Exposure own =
        exposure(layers.get(0).samples().growTo(size), strata.rates(outbreak, size));
    Strata.Exposure before = own.plus(toppedUp);
    Optional<Strata.TopUp> topUp = strata.topUp(outbreak, size, before, before);
    if (topUp.isPresent()) {
      Pool extra = open(topUp.get().victims(), "top-up/" + size).growTo(topUp.get().draws());
      toppedUp = toppedUp.plus(exposure(extra, topUp.get().rates()));
    }
    // Only the main pool may bound the optimum, since the top-ups follow from what was seen.
    Evidence.Sandwich sandwich =
        new Evidence.Sandwich(
            size,
            lowerCoverage.picks(lower.growTo(size)),
            upperCoverage.cover(upper.growTo(size)),
            Arrays.stream(relaxation.likeliest()).limit(budget.k()).toArray());
    return new Evidence(run, sampling, budget, layers, own.plus(toppedUp), sandwich);
  }

  /** How many victims the main pool has. */
  long victims() {
    return layers.get(0).samples().blocks().stream().mapToLong(SampleBlock::size).sum();
  }

  /** The most victims of the main pool whose cuts any campaign hits all of. */
  double boundByAllCuts(long size, int[] known, double reached) {
    return relaxation.bound(cuts.growTo(size).blocks(), known, reached);
  }

  private Pool open(Victims victims, String name) {
    Grass grass = sampling.grass(victims);
    Pool samples = run.pool(grass, name);
    layers.add(new Layer(grass, samples));
    return samples;
  }

  private Strata.Exposure exposure(Pool samples, double[] rates) {
    double[] reached = new double[rates.length];
    for (SampleBlock block : samples.blocks()) {
      run.checkpoint();
      for (int sample = 0; sample < block.size(); sample++) {
        reached[strata.of(Grass.root(block, sample))]++;
      }
    }
    return new Strata.Exposure(rates, reached);
  }
}
