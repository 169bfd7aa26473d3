package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.Cover;
import dev.grapevine.engine.groups.GroupIndex;
import dev.grapevine.engine.sampling.BlockWriter;
import dev.grapevine.engine.sampling.FixedPool;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.model.Strata;
import dev.grapevine.tlrm.world.Grass;
import dev.grapevine.tlrm.world.Referee;
import dev.grapevine.tlrm.world.Side;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The samples of one round. It scores seeds, and builds the indexes that campaigns ask for. */
public final class Evidence implements AutoCloseable {
  /**
   * Plain greedy on both sides of the main pool, with gains counted in samples.
   *
   * @param draws the size of that pool
   */
  public record Sandwich(long draws, List<Pick> lower, Cover upper) {
    /** Greedy's seeds on one side. */
    int[] seeds(Side side) {
      return (side == Side.LOWER ? lower : upper.picks()).stream().mapToInt(Pick::node).toArray();
    }

    double lowerHit() {
      return lower.stream().mapToDouble(Pick::gain).sum();
    }
  }

  private final Run run;
  private final Scenario scenario;
  private final Constraint budget;
  private final Pools pools;
  private final Strata.Exposure exposure;
  private final Sandwich sandwich;
  private final Stakes stakes;
  private final Map<Side, GroupIndex> byGroup = new EnumMap<>(Side.class);
  private @Nullable StoredWorlds worlds;

  Evidence(
      Run run,
      Scenario scenario,
      Constraint budget,
      Pools pools,
      Strata.Exposure exposure,
      Sandwich sandwich) {
    this.run = run;
    this.scenario = scenario;
    this.budget = budget;
    this.pools = pools;
    this.exposure = exposure;
    this.sandwich = sandwich;
    stakes = Stakes.of(scenario.strata(), scenario.strata().baseLosses(exposure));
  }

  public Strata.Exposure exposure() {
    return exposure;
  }

  public Sandwich sandwich() {
    return sandwich;
  }

  Stakes stakes() {
    return stakes;
  }

  /** Whether one more seed never does harm, so that the lower sets are a bound. */
  boolean isMonotone() {
    return scenario.tcic().window() == 0;
  }

  /** An empty campaign on the sets of one side, as they are. */
  Campaign covering(Side side) {
    return new CoveringCampaign(byGroup.computeIfAbsent(side, this::indexByGroup));
  }

  /**
   * An empty campaign that finds a world's set anew whenever a seed lands in it. On the lower side,
   * its gains are the true ones.
   */
  Campaign combining(Side side) {
    if (worlds == null) {
      worlds = new StoredWorlds(run, scenario, budget, pools);
    }
    return new CombiningCampaign(run, worlds, side, exposure.reached());
  }

  /** Scores seeds by the true objective, and gives each its gain over the seeds before it. */
  Plan score(int[] seeds) {
    List<SampleBlock> blocks = pools.samples();
    int[][] savedBy = judge(blocks, seeds);
    double[] reached = exposure.reached();
    double[] shares = new double[reached.length];
    double[] gains = new double[seeds.length];
    for (int block = 0; block < savedBy.length; block++) {
      run.checkpoint();
      for (int sample = 0; sample < savedBy[block].length; sample++) {
        if (savedBy[block][sample] != Referee.NONE) {
          int stratum = scenario.strata().of(Grass.root(blocks.get(block), sample));
          shares[stratum]++;
          gains[savedBy[block][sample]] += stakes.losses()[stratum] / reached[stratum];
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

  @Override
  public void close() {
    byGroup.values().forEach(GroupIndex::close);
    if (worlds != null) {
      worlds.close();
    }
  }

  private int[][] judge(List<SampleBlock> blocks, int[] seeds) {
    int[] positions = new int[scenario.graph().nodeCount()];
    Arrays.fill(positions, Referee.NONE);
    for (int position = 0; position < seeds.length; position++) {
      positions[seeds[position]] = position;
    }
    int[][] savedBy = new int[blocks.size()][];
    run.parallel(
        blocks.size(),
        () -> {
          Referee referee = new Referee(scenario.graph(), scenario.tcic(), positions);
          Runnable checkpoint = run::checkpoint;
          return task -> {
            SampleBlock block = blocks.get(task);
            savedBy[task] = new int[block.size()];
            for (int sample = 0; sample < block.size(); sample++) {
              savedBy[task][sample] = referee.savedBy(block, sample, checkpoint);
            }
          };
        });
    return savedBy;
  }

  /** Sorts the sets of one side by the stratum of their roots, and indexes them. */
  private GroupIndex indexByGroup(Side side) {
    List<Run.Reservation> memory = new ArrayList<>();
    BlockWriter[] writers = new BlockWriter[scenario.strata().count()];
    Arrays.setAll(
        writers, i -> new BlockWriter(run::checkpoint, bytes -> memory.add(run.reserve(bytes))));
    for (SampleBlock block : pools.samples()) {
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
    return index;
  }
}
