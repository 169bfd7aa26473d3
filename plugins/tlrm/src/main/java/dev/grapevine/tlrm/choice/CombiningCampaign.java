package dev.grapevine.tlrm.choice;

import dev.grapevine.api.Run;
import dev.grapevine.engine.coverage.SampleIndex;
import dev.grapevine.tlrm.world.Saviors;
import dev.grapevine.tlrm.world.Side;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A campaign on stored worlds, in which a node gains the open sets that hold it. A seed that lands
 * in a world without saving its root may still change what one more seed can do there. That world's
 * set is then closed and replaced by a new one.
 */
final class CombiningCampaign implements Campaign {
  private static final int WORLDS_PER_TASK = 64;
  private static final int SAVED = -1;
  private static final int CLOSED = -1;

  private final Run run;
  private final StoredWorlds stored;
  private final Side side;
  private final StoredWorlds.Sets first;
  private final IntArrayList seeds = new IntArrayList();
  private final BitSet chosen = new BitSet();

  /** The stratum of each open set: first the worlds' own sets, and then the replacements. */
  private final IntArrayList stratumOfSet;

  /** Each world's present set. */
  private final int[] setOfWorld;

  private final List<int[]> replacements = new ArrayList<>();
  private final Int2ObjectMap<IntArrayList> replacementsOfNode = new Int2ObjectOpenHashMap<>();
  private final double[] unit;
  private final int[] saved;
  private final int[] gained;
  private final int[] touched;

  CombiningCampaign(Run run, StoredWorlds stored, Side side, double[] reached) {
    this.run = run;
    this.stored = stored;
    this.side = side;
    first = stored.sets(side);
    stratumOfSet = IntArrayList.wrap(stored.strata());
    setOfWorld = new int[stratumOfSet.size()];
    Arrays.setAll(setOfWorld, world -> world);
    unit = Arrays.stream(reached).map(count -> 1 / Math.max(count, 1)).toArray();
    saved = new int[unit.length];
    gained = new int[unit.length];
    touched = new int[unit.length];
  }

  @Override
  public int[] candidates() {
    return stored.candidates();
  }

  @Override
  public double gain(int node, Aim aim) {
    SampleIndex index = first.index();
    int count = 0;
    for (int i = index.begin(node), end = index.end(node); i < end; i++) {
      count = tally(index.sample(i), count);
    }
    IntArrayList later = replacementsOfNode.get(node);
    for (int i = 0; later != null && i < later.size(); i++) {
      count = tally(later.getInt(i), count);
    }
    double gain = 0;
    for (int i = 0; i < count; i++) {
      int stratum = touched[i];
      gain += aim.gain(stratum, saved[stratum] * unit[stratum], gained[stratum] * unit[stratum]);
      gained[stratum] = 0;
    }
    return gain;
  }

  @Override
  public void add(int node, Synergy synergy) {
    seeds.add(node);
    chosen.set(node);
    boolean sure = side == Side.LOWER && stored.window() == 0;
    SampleIndex index = first.index();
    for (int i = index.begin(node); i < index.end(node); i++) {
      if (sure || stored.isPlain(index.sample(i))) {
        save(index.sample(i));
      }
    }
    revisit(node, synergy);
  }

  @Override
  public int[] seeds() {
    return seeds.toIntArray();
  }

  @Override
  public double[] shares() {
    return IntStream.range(0, unit.length).mapToDouble(i -> saved[i] * unit[i]).toArray();
  }

  /** Counts an open set for its stratum, and returns how many strata are now touched. */
  private int tally(int set, int count) {
    int stratum = stratumOfSet.getInt(set);
    if (stratum == CLOSED || gained[stratum]++ > 0) {
      return count;
    }
    touched[count] = stratum;
    return count + 1;
  }

  private void save(int world) {
    if (setOfWorld[world] != SAVED) {
      saved[stratumOfSet.set(setOfWorld[world], CLOSED)]++;
      setOfWorld[world] = SAVED;
    }
  }

  /** Finds the sets anew for the open worlds that hold a new seed. */
  private void revisit(int seed, Synergy synergy) {
    SampleIndex index = stored.index();
    int[] worlds =
        IntStream.range(index.begin(seed), index.end(seed))
            .map(index::sample)
            .filter(world -> setOfWorld[world] != SAVED && !stored.isPlain(world))
            .toArray();
    int[][] changed = new int[worlds.length][];
    run.parallel(
        (worlds.length + WORLDS_PER_TASK - 1) / WORLDS_PER_TASK,
        () -> {
          Saviors saviors = new Saviors(stored.window());
          return task -> {
            int end = Math.min(worlds.length, (task + 1) * WORLDS_PER_TASK);
            for (int i = task * WORLDS_PER_TASK; i < end; i++) {
              run.checkpoint();
              IntArrayList set = stored.find(saviors, worlds[i], chosen, side);
              if (!set.equals(presentSet(worlds[i]))) {
                changed[i] = set.toIntArray();
              }
            }
          };
        });
    for (int i = 0; i < worlds.length; i++) {
      if (changed[i] != null) {
        replace(worlds[i], changed[i], synergy);
      }
    }
  }

  private IntList presentSet(int world) {
    int set = setOfWorld[world];
    return set == world
        ? stored.set(first, world)
        : IntArrayList.wrap(replacements.get(set - setOfWorld.length));
  }

  private void replace(int world, int[] nodes, Synergy synergy) {
    if (nodes.length == 0) {
      save(world);
      return;
    }
    int stratum = stratumOfSet.set(setOfWorld[world], CLOSED);
    setOfWorld[world] = stratumOfSet.size();
    stratumOfSet.add(stratum);
    replacements.add(nodes);
    for (int node : nodes) {
      replacementsOfNode.computeIfAbsent(node, unused -> new IntArrayList()).add(setOfWorld[world]);
      synergy.found(node, stratum, unit[stratum]);
    }
  }
}
