package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.groups.GroupCoverage;
import dev.grapevine.engine.groups.GroupIndex;
import dev.grapevine.engine.internal.victims.ForwardWorlds;
import dev.grapevine.engine.sampling.BlockWriter;
import dev.grapevine.engine.sampling.FixedPool;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.Grass;
import dev.grapevine.tlrm.Side;
import dev.grapevine.tlrm.model.Exposure;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.race.MonteCarlo;
import dev.grapevine.tlrm.report.Share;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The samples of one round. It scores seeds, and builds the indexes that campaigns ask for. */
public final class Evidence implements AutoCloseable {
  /**
   * Plain greedy on both sides of the main pool, with gains counted in samples.
   *
   * @param draws the size of that pool
   * @param exposure what it has seen, without the top-ups
   * @param relaxed the nodes of which the last fractional selection had most
   */
  public record Sandwich(
      long draws, Exposure exposure, List<Pick> lower, Cover upper, int[] relaxed) {
    /** Greedy's seeds on one side. */
    public int[] seeds(Side side) {
      return (side == Side.LOWER ? lower : upper.picks()).stream().mapToInt(Pick::node).toArray();
    }

    public double lowerHit() {
      return lower.stream().mapToDouble(Pick::gain).sum();
    }
  }

  /** The sets of one side by stratum, and the nodes that are in any. */
  private record ByGroup(GroupIndex index, int[] candidates) {}

  /** The part of a round's work that scoring by whole worlds may take. */
  private static final double SIMULATED = 1.0 / 32;

  private final Run run;
  private final Scenario scenario;
  private final Constraint budget;
  private final Optional<ForwardWorlds> worlds;
  private final List<Pools.Layer> layers;
  private final Exposure exposure;
  private final Sandwich sandwich;
  private final Stakes stakes;
  private final Map<Side, ByGroup> byGroup = new EnumMap<>(Side.class);

  /** By sorted seeds, since different searches often end at one set. */
  private final Map<IntArrayList, Plan> plans = new HashMap<>();

  private @Nullable CutIndex cuts;

  Evidence(
      Run run,
      Sampling sampling,
      Constraint budget,
      List<Pools.Layer> layers,
      Exposure exposure,
      Sandwich sandwich) {
    this.run = run;
    scenario = sampling.scenario();
    worlds = sampling.worlds();
    this.budget = budget;
    this.layers = layers;
    this.exposure = exposure;
    this.sandwich = sandwich;
    stakes = Stakes.of(scenario.strata(), exposure.baseLosses());
  }

  public Exposure exposure() {
    return exposure;
  }

  /** The standard error of a share of a group that the samples reached. */
  public double error(int group, double share) {
    return Math.sqrt(share * (1 - share) / exposure.reached()[group]);
  }

  public Sandwich sandwich() {
    return sandwich;
  }

  public Stakes stakes() {
    return stakes;
  }

  /** An empty campaign on the sets of one side, as they are. */
  public Campaign covering(Side side) {
    return emptyCovering(side);
  }

  /** The local search on the sets of one side. */
  public Swaps swaps(Side side) {
    return new Swaps(run, budget, stakes, () -> emptyCovering(side));
  }

  /** An empty campaign that gains a sample by hitting all of its cuts. */
  public Campaign cutting() {
    if (cuts == null) {
      cuts = new CutIndex(run, scenario, budget, samples());
    }
    return new CuttingCampaign(cuts, exposure.reached());
  }

  /** Scores seeds by the true objective, and gives each its gain over the seeds before it. */
  public Plan score(int[] seeds) {
    return score(List.of(seeds)).get(0);
  }

  /**
   * Scores a few selections, which is cheaper together where whole worlds do it. Each gets the
   * included seeds, and loses those that do not fit.
   */
  public List<Plan> score(List<int[]> proposed) {
    List<int[]> selections =
        proposed.stream().map(seeds -> budget.takeInOrder(Arrays.stream(seeds))).toList();
    List<Plan> judged =
        selections.stream()
            .map(
                seeds ->
                    plans.computeIfAbsent(
                        IntArrayList.toList(Arrays.stream(seeds).sorted()), set -> judge(seeds)))
            .toList();
    if (worlds.isEmpty()) {
      return judged;
    }
    int runs = worlds.get().inPlaceOf(SIMULATED * sandwich.draws());
    MonteCarlo.Outcomes outcomes = new MonteCarlo(run, scenario).play("score", runs, selections);
    return IntStream.range(0, judged.size())
        .mapToObj(
            i -> {
              double[] shares = outcomes.shares(i).stream().mapToDouble(Share::avoided).toArray();
              return judged.get(i).correctedTo(shares, stakes);
            })
        .toList();
  }

  @Override
  public void close() {
    byGroup.values().forEach(sets -> sets.index().close());
    if (cuts != null) {
      cuts.close();
    }
  }

  private CoveringCampaign emptyCovering(Side side) {
    ByGroup sets = byGroup.computeIfAbsent(side, this::indexByGroup);
    return new CoveringCampaign(sets.index(), sets.candidates());
  }

  private List<SampleBlock> samples() {
    return layers.stream().flatMap(layer -> layer.samples().blocks().stream()).toList();
  }

  private Plan judge(int[] seeds) {
    double[] reached = exposure.reached();
    double[] shares = new double[reached.length];
    double[] gains = new double[seeds.length];
    for (Pools.Layer layer : layers) {
      List<SampleBlock> blocks = layer.samples().blocks();
      int[][] savedBy = new int[blocks.size()][];
      run.parallel(
          blocks.size(),
          () -> {
            Referee referee = new Referee(run, scenario.graph(), layer.grass(), seeds);
            return task -> {
              SampleBlock block = blocks.get(task);
              savedBy[task] =
                  IntStream.range(0, block.size()).map(i -> referee.savedBy(block, i)).toArray();
            };
          });
      for (int block = 0; block < savedBy.length; block++) {
        for (int sample = 0; sample < savedBy[block].length; sample++) {
          if (savedBy[block][sample] != Referee.NONE) {
            int stratum = scenario.strata().of(Grass.root(blocks.get(block), sample));
            shares[stratum]++;
            gains[savedBy[block][sample]] += 1 / exposure.rates()[stratum];
          }
        }
      }
    }
    Arrays.setAll(shares, stratum -> shares[stratum] / Math.max(reached[stratum], 1));
    return new Plan(
        IntStream.range(0, seeds.length).mapToObj(i -> Pick.seed(seeds[i], gains[i])).toList(),
        shares,
        stakes.value(shares),
        stakes.worst(shares));
  }

  /** Sorts the sets of one side by the stratum of their roots, and indexes them. */
  private ByGroup indexByGroup(Side side) {
    List<Run.Reservation> memory = new ArrayList<>();
    BlockWriter[] writers = new BlockWriter[scenario.strata().count()];
    Arrays.setAll(
        writers, i -> new BlockWriter(run::checkpoint, bytes -> memory.add(run.reserve(bytes))));
    for (SampleBlock block : samples()) {
      for (int sample = 0; sample < block.size(); sample++) {
        writers[scenario.strata().of(Grass.root(block, sample))].accept(
            block.values(), Grass.setBegin(block, sample), Grass.setEnd(block, sample, side));
      }
    }
    List<Pool> strata = new ArrayList<>();
    for (int stratum = 0; stratum < writers.length; stratum++) {
      if (exposure.reached()[stratum] == 0) {
        // A share of no draws would be undefined.
        writers[stratum].acceptEmpty();
      }
      strata.add(new FixedPool(writers[stratum].finish()));
    }
    GroupIndex index =
        new GroupIndex(run, scenario.graph().nodeCount(), budget, strata, sandwich.seeds(side));
    memory.forEach(Run.Reservation::close);
    GroupCoverage none = index.start();
    double[] even = new double[writers.length];
    Arrays.fill(even, 1);
    return new ByGroup(
        index,
        Arrays.stream(index.candidates()).filter(node -> none.gain(node, even) > 0).toArray());
  }
}
