package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.MaxCoverage;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.model.Strata;
import dev.grapevine.tlrm.world.Grass;
import dev.grapevine.tlrm.world.Side;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The samples to choose on: a main pool with roots drawn by loss, and top-ups for its strata. */
public final class Pools {
  /** A pool of {@link Grass} samples, with views that are filled when they are first needed. */
  private record Layer(Pool samples, Pool lower, Pool upper, Pool worlds) {}

  private final Run run;
  private final Scenario scenario;
  private final Constraint budget;
  private final List<Layer> layers = new ArrayList<>();
  private final MaxCoverage lowerCoverage;
  private final MaxCoverage upperCoverage;
  private Strata.Exposure toppedUp;

  public Pools(Run run, Scenario scenario, Constraint budget) {
    this.run = run;
    this.scenario = scenario;
    this.budget = budget;
    int strata = scenario.strata().count();
    toppedUp = new Strata.Exposure(new double[strata], new double[strata]);
    lowerCoverage = new MaxCoverage(run, scenario.graph().nodeCount(), budget);
    upperCoverage = new MaxCoverage(run, scenario.graph().nodeCount(), budget);
    open(scenario.strata().roots(), "choose");
  }

  /** Grows the main pool to a round's size, and tops it up. */
  public Evidence growTo(long size) {
    Strata strata = scenario.strata();
    Layer main = layers.get(0);
    Strata.Exposure own = exposure(main.samples().growTo(size), strata.expected(size));
    Strata.Exposure before = own.plus(toppedUp);
    Optional<Strata.TopUp> topUp = strata.topUp(size, before, before);
    if (topUp.isPresent()) {
      Pool extra = open(topUp.get().roots(), "top-up/" + size).growTo(topUp.get().draws());
      toppedUp = toppedUp.plus(exposure(extra, topUp.get().expected()));
    }
    // Only the main pool may bound the optimum, since the top-ups follow from what was seen.
    Evidence.Sandwich sandwich =
        new Evidence.Sandwich(
            size,
            lowerCoverage.picks(main.lower().growTo(size)),
            upperCoverage.cover(main.upper().growTo(size)));
    return new Evidence(run, scenario, budget, this, own.plus(toppedUp), sandwich);
  }

  /** All samples. */
  List<SampleBlock> samples() {
    return blocks(Layer::samples);
  }

  /** The set of each of the {@link #samples} on one side, in the same place. */
  List<SampleBlock> sets(Side side) {
    return blocks(side == Side.LOWER ? Layer::lower : Layer::upper);
  }

  /** The stored world of each of the {@link #samples}, in the same place. */
  List<SampleBlock> worlds() {
    return blocks(Layer::worlds);
  }

  private List<SampleBlock> blocks(Function<Layer, Pool> view) {
    List<SampleBlock> blocks = new ArrayList<>();
    for (Layer layer : layers) {
      blocks.addAll(view.apply(layer).growTo(layer.samples().draws()).blocks());
    }
    return blocks;
  }

  private Pool open(Roots roots, String name) {
    Pool samples = run.pool(new Grass(scenario.tcic(), roots), name);
    layers.add(
        new Layer(
            samples,
            Grass.sets(run, samples, Side.LOWER),
            Grass.sets(run, samples, Side.UPPER),
            Grass.worlds(run, scenario.graph(), scenario.tcic(), samples)));
    return samples;
  }

  private Strata.Exposure exposure(Pool samples, double[] draws) {
    double[] reached = new double[draws.length];
    for (SampleBlock block : samples.blocks()) {
      run.checkpoint();
      for (int sample = 0; sample < block.size(); sample++) {
        reached[scenario.strata().of(Grass.root(block, sample))]++;
      }
    }
    return new Strata.Exposure(draws, reached);
  }
}
