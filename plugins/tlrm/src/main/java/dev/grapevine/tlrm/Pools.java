package dev.grapevine.tlrm;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.sampling.DerivedPool;
import dev.grapevine.engine.sampling.Roots;
import java.util.ArrayList;
import java.util.List;

/** The worlds to choose on: a main pool with roots drawn by loss, and the top-ups of its strata. */
final class Pools {
  /** A pool of worlds, with the sets of each side derived when they are first needed. */
  private record Layer(Pool worlds, Pool lower, Pool upper) {
    Pool sets(Side side) {
      return (side == Side.LOWER ? lower : upper).growTo(worlds.draws());
    }
  }

  private final Run run;
  private final Scenario scenario;
  private final List<Layer> layers = new ArrayList<>();
  private Strata.Exposure toppedUp;

  Pools(Run run, Scenario scenario) {
    this.run = run;
    this.scenario = scenario;
    int strata = scenario.strata().count();
    toppedUp = new Strata.Exposure(new double[strata], new double[strata]);
    open(scenario.strata().roots(), "choose");
  }

  /** Grows the main pool and tops it up, and says how exposed each stratum is in all of them. */
  Strata.Exposure growTo(long size) {
    Strata strata = scenario.strata();
    Strata.Exposure main = exposure(layers.get(0).worlds().growTo(size), strata.expected(size));
    Strata.Exposure before = main.plus(toppedUp);
    strata
        .topUp(size, before, before)
        .ifPresent(
            topUp -> {
              Pool extra = open(topUp.roots(), "top-up/" + size).growTo(topUp.draws());
              toppedUp = toppedUp.plus(exposure(extra, topUp.expected()));
            });
    return main.plus(toppedUp);
  }

  /** The sets of the main pool alone, which is the only one that may bound the optimum. */
  Pool mainSets(Side side) {
    return layers.get(0).sets(side);
  }

  /** All worlds. */
  List<SampleBlock> worlds() {
    return layers.stream().flatMap(layer -> layer.worlds().blocks().stream()).toList();
  }

  /** The set of each of the {@link #worlds}, in the same place. */
  List<SampleBlock> sets(Side side) {
    return layers.stream().flatMap(layer -> layer.sets(side).blocks().stream()).toList();
  }

  /** The sets of one side, for a pool of {@link Grass} samples. */
  static Pool derive(Run run, Tcic tcic, Pool worlds, Side side) {
    return new DerivedPool(run, worlds, () -> Saviors.converter(tcic.window(), side));
  }

  private Pool open(Roots roots, String name) {
    Tcic tcic = scenario.tcic();
    Pool worlds = run.pool(new Grass(tcic, roots), name);
    layers.add(
        new Layer(
            worlds, derive(run, tcic, worlds, Side.LOWER), derive(run, tcic, worlds, Side.UPPER)));
    return worlds;
  }

  private Strata.Exposure exposure(Pool worlds, double[] draws) {
    double[] reached = new double[draws.length];
    for (SampleBlock block : worlds.blocks()) {
      run.checkpoint();
      for (int sample = 0; sample < block.size(); sample++) {
        reached[scenario.strata().of(block.values()[block.begin(sample)])]++;
      }
    }
    return new Strata.Exposure(draws, reached);
  }
}
