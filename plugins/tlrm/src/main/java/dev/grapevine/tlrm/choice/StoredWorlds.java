package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.SampleIndex;
import dev.grapevine.engine.select.Constraint;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.world.Grass;
import dev.grapevine.tlrm.world.Saviors;
import dev.grapevine.tlrm.world.Side;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The worlds of one round, numbered through all pools and indexed by node. */
final class StoredWorlds implements AutoCloseable {
  /** For the tables here, and for those of a campaign. */
  private static final int BYTES_PER_WORLD = 32;

  /** The set of each world on one side, and the worlds whose set holds each node. */
  record Sets(List<SampleBlock> blocks, SampleIndex index) {}

  private final Run run;
  private final Scenario scenario;
  private final Pools pools;
  private final List<SampleBlock> worlds;
  private final SampleIndex index;
  private final int[] candidates;
  private final int[] strata;
  private final int[] blockOf;
  private final BitSet plain = new BitSet();
  private final Run.Reservation memory;
  private final Map<Side, Sets> sets = new EnumMap<>(Side.class);

  StoredWorlds(Run run, Scenario scenario, Constraint budget, Pools pools) {
    this.run = run;
    this.scenario = scenario;
    this.pools = pools;
    worlds = pools.worlds();
    index = new SampleIndex(run, worlds, scenario.graph().nodeCount());
    candidates =
        IntStream.range(0, scenario.graph().nodeCount())
            .filter(node -> index.end(node) > index.begin(node) && budget.allows(node))
            .toArray();
    memory = run.reserve((long) BYTES_PER_WORLD * index.sampleCount());
    strata = new int[index.sampleCount()];
    blockOf = new int[strata.length];
    List<SampleBlock> samples = pools.samples();
    for (int place = 0, world = 0; place < samples.size(); place++) {
      run.checkpoint();
      SampleBlock block = samples.get(place);
      for (int sample = 0; sample < block.size(); sample++, world++) {
        strata[world] = scenario.strata().of(Grass.root(block, sample));
        blockOf[world] = place;
        plain.set(
            world, window() == 0 && Grass.setEnd(block, sample, Side.LOWER) == block.end(sample));
      }
    }
  }

  int window() {
    return scenario.tcic().window();
  }

  /** The stratum of each world's root, in a new array. */
  int[] strata() {
    return strata.clone();
  }

  /** The worlds that hold each node. */
  SampleIndex index() {
    return index;
  }

  /** The allowed nodes that are in some world. */
  int[] candidates() {
    return candidates;
  }

  /** Whether a world's two sets are the same, so that no combination of seeds can matter in it. */
  boolean isPlain(int world) {
    return plain.get(world);
  }

  Sets sets(Side side) {
    return sets.computeIfAbsent(
        side,
        unused -> {
          List<SampleBlock> blocks = pools.sets(side);
          return new Sets(blocks, new SampleIndex(run, blocks, scenario.graph().nodeCount()));
        });
  }

  /** A world's set with no seeds. */
  IntList set(Sets side, int world) {
    SampleBlock block = side.blocks().get(blockOf[world]);
    int local = world - index.firstSample(blockOf[world]);
    return IntArrayList.wrap(block.values()).subList(block.begin(local), block.end(local));
  }

  /** A world's set beside some seeds, as {@link Saviors#find} gives it. */
  IntArrayList find(Saviors saviors, int world, BitSet seeds, Side side) {
    SampleBlock block = worlds.get(blockOf[world]);
    int local = world - index.firstSample(blockOf[world]);
    return saviors.find(block.values(), block.begin(local), block.end(local), seeds, side);
  }

  @Override
  public void close() {
    sets.values().forEach(side -> side.index().close());
    index.close();
    memory.close();
  }
}
