package dev.grapevine.tlrm;

import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import dev.grapevine.engine.select.Constraint;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The worlds of one round, numbered through all pools, and indexed by node as that is needed. */
final class Evidence implements AutoCloseable {
  /** For the tables here, and for those of a campaign. */
  private static final int BYTES_PER_WORLD = 32;

  private static final int LOST = -1;

  private final Run run;
  private final Scenario scenario;
  private final Constraint budget;
  private final Pools pools;
  private final Strata.Exposure exposure;
  private final Stakes stakes;
  private final List<SampleBlock> worlds;
  private final SampleIndex worldIndex;
  private final int[] candidates;
  private final int[] strata;
  private final int[] blockOf;
  private final Run.Reservation memory;
  private final Map<Side, Sets> sets = new EnumMap<>(Side.class);

  /** The set of each world on one side, and the worlds whose set holds each node. */
  record Sets(List<SampleBlock> blocks, SampleIndex index) {}

  /** Grows the pools to a round's size. */
  Evidence(Run run, Scenario scenario, Constraint budget, Pools pools, long size) {
    this.run = run;
    this.scenario = scenario;
    this.budget = budget;
    this.pools = pools;
    exposure = pools.growTo(size);
    stakes = Stakes.of(scenario.strata(), scenario.strata().baseLosses(exposure));
    worlds = pools.worlds();
    worldIndex = new SampleIndex(run, worlds, scenario.graph().nodeCount());
    candidates = allowedIn(worldIndex);
    memory = run.reserve((long) BYTES_PER_WORLD * worldIndex.sampleCount());
    strata = new int[worldIndex.sampleCount()];
    blockOf = new int[strata.length];
    for (int block = 0, world = 0; block < worlds.size(); block++) {
      run.checkpoint();
      SampleBlock stored = worlds.get(block);
      for (int local = 0; local < stored.size(); local++, world++) {
        strata[world] = scenario.strata().of(stored.values()[stored.begin(local)]);
        blockOf[world] = block;
      }
    }
  }

  Strata.Exposure exposure() {
    return exposure;
  }

  Stakes stakes() {
    return stakes;
  }

  /** The stratum of each world's root, in a new array. */
  int[] strata() {
    return strata.clone();
  }

  /** The worlds that hold each node. */
  SampleIndex worldIndex() {
    return worldIndex;
  }

  /** The allowed nodes that are in some world. */
  int[] candidates() {
    return candidates;
  }

  Sets sets(Side side) {
    return sets.computeIfAbsent(
        side,
        unused -> {
          List<SampleBlock> blocks = pools.sets(side);
          return new Sets(blocks, new SampleIndex(run, blocks, scenario.graph().nodeCount()));
        });
  }

  /** An empty campaign on the sets of one side, as they are. */
  Campaign covering(Side side) {
    return new SampledCampaign(run, this, side, false);
  }

  /**
   * An empty campaign that finds a world's set anew whenever a seed lands in it. On the lower side,
   * its gains are the true ones.
   */
  Campaign combining(Side side) {
    return new SampledCampaign(run, this, side, true);
  }

  /** The value of seeds that would save every draw of the main pool. */
  double scale() {
    return scenario.strata().roots().total();
  }

  int window() {
    return scenario.tcic().window();
  }

  /** Reads one entry of blocks that are laid out like the worlds. */
  IntList entry(List<SampleBlock> blocks, int world) {
    SampleBlock block = blocks.get(blockOf[world]);
    int local = world - worldIndex.firstSample(blockOf[world]);
    return IntArrayList.wrap(block.values()).subList(block.begin(local), block.end(local));
  }

  /** A world's set beside some seeds, as {@link Saviors#find} gives it. */
  IntArrayList find(Saviors saviors, int world, BitSet seeds, Side side) {
    SampleBlock block = worlds.get(blockOf[world]);
    int local = world - worldIndex.firstSample(blockOf[world]);
    return saviors.find(block.values(), block.begin(local), block.end(local), seeds, side);
  }

  /** Scores seeds by the true objective, and gives each its gain over the seeds before it. */
  Plan score(int[] seeds) {
    int[] savedBy = savedBy(seeds);
    double[] reached = exposure.reached();
    double[] shares = new double[reached.length];
    double[] gains = new double[seeds.length];
    for (int world = 0; world < savedBy.length; world++) {
      if (savedBy[world] != LOST) {
        shares[strata[world]]++;
        gains[savedBy[world]] += stakes.losses()[strata[world]] / reached[strata[world]];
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
    sets.values().forEach(side -> side.index().close());
    worldIndex.close();
    memory.close();
  }

  private int[] allowedIn(SampleIndex index) {
    return IntStream.range(0, scenario.graph().nodeCount())
        .filter(node -> index.end(node) > index.begin(node) && budget.allows(node))
        .toArray();
  }

  /** For each world, the position of the seed from which on its root is saved. */
  private int[] savedBy(int[] seeds) {
    int[] savedBy = firstIn(sets(Side.LOWER).index(), seeds);
    int[] firstPresent = firstIn(worldIndex, seeds);
    Int2IntOpenHashMap positions =
        new Int2IntOpenHashMap(seeds, IntStream.range(0, seeds.length).toArray());
    positions.defaultReturnValue(LOST);
    run.parallel(
        worlds.size(),
        () -> {
          PrefixRace race = new PrefixRace(window(), positions);
          return block -> {
            SampleBlock stored = worlds.get(block);
            for (int local = 0, world = worldIndex.firstSample(block);
                local < stored.size();
                local++, world++) {
              // With no window, a root that is saved stays so whatever seeds come later.
              boolean settled = window() == 0 && savedBy[world] == firstPresent[world];
              if (firstPresent[world] != LOST && !settled) {
                run.checkpoint();
                savedBy[world] =
                    race.savedBy(stored.values(), stored.begin(local), stored.end(local));
              }
            }
          };
        });
    return savedBy;
  }

  private int[] firstIn(SampleIndex index, int[] seeds) {
    int[] first = new int[strata.length];
    Arrays.fill(first, LOST);
    for (int position = seeds.length - 1; position >= 0; position--) {
      for (int i = index.begin(seeds[position]); i < index.end(seeds[position]); i++) {
        first[index.sample(i)] = position;
      }
    }
    return first;
  }
}
