package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.internal.select.Room;
import dev.grapevine.engine.select.Constraint;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A pool reduced to the nodes that are in enough samples to be chosen. Each gets a slot, and slots
 * are ordered by part. A sample with one such node is only counted; the others are indexed. One
 * that holds an included node is won by every selection, and is set aside.
 */
final class Shortlist implements AutoCloseable {
  /** The first included node's stand-in for a slot. Those of the others count up from it. */
  private static final int INCLUDED = Integer.MIN_VALUE;

  final Constraint constraint;
  final Room room;

  /** No node that was left out is in more samples than the floor of its part. */
  final int[] floor;

  /** With costs, no node that was left out is in more samples than this times its cost. */
  final double floorRate;

  /** With costs, the least that a node costs which was left out, by part. */
  final double[] cheapestLeftOut;

  /** For each included node, the samples that hold it and no earlier one. */
  final long[] wonBy;

  /** For each slot, how many of its samples hold an included node. */
  final int[] setAside;

  final int[] firstSlot;
  final int[] nodes;

  /** How many samples hold the slot and no other. */
  final int[] alone;

  /** The samples that hold several slots. */
  final List<SampleBlock> shared;

  final SampleIndex index;

  /** How many samples were cut short or set aside. */
  final long cut;

  /** How many samples are not empty. */
  final long stored;

  private final int[] slotOf;
  private final List<Run.Reservation> memory = Collections.synchronizedList(new ArrayList<>());

  /**
   * Keeps the allowed nodes whose count is above their part's threshold, and above a rate times
   * their cost.
   *
   * @param exactCounts how much of each count stands for further samples that hold the node alone
   */
  Shortlist(
      Run run,
      List<SampleBlock> blocks,
      Constraint constraint,
      int[] counts,
      int @Nullable [] exactCounts,
      int[] threshold,
      double rate,
      int[] slotOf) {
    this.constraint = constraint;
    this.slotOf = slotOf;
    room = Room.of(constraint);
    int[] included = constraint.included();
    NodeSet isIncluded = NodeSet.of(included);
    floor = new int[constraint.parts()];
    firstSlot = new int[constraint.parts() + 1];
    int lowest = Arrays.stream(threshold).min().orElse(0);
    int belowAll = 0;
    IntArrayList kept = new IntArrayList();
    for (int node = 0; node < counts.length; node++) {
      if (counts[node] <= lowest) {
        belowAll = Math.max(belowAll, counts[node]);
      } else if (constraint.allows(node) && !isIncluded.contains(node)) {
        int part = constraint.partOf(node);
        if (counts[node] > threshold[part] && counts[node] > rate * constraint.cost(node)) {
          kept.add(node);
          firstSlot[part + 1]++;
        } else {
          floor[part] = Math.max(floor[part], counts[node]);
        }
      }
    }
    for (int part = 0; part < floor.length; part++) {
      floor[part] = room.most()[part] == 0 ? 0 : Math.max(floor[part], belowAll);
      firstSlot[part + 1] += firstSlot[part];
    }
    nodes = new int[kept.size()];
    int[] next = firstSlot.clone();
    Arrays.fill(slotOf, -1);
    for (int i = 0; i < nodes.length; i++) {
      int node = kept.getInt(i);
      slotOf[node] = next[constraint.partOf(node)]++;
      nodes[slotOf[node]] = node;
    }

    for (int i = 0; i < included.length; i++) {
      slotOf[included[i]] = INCLUDED + i;
    }
    cheapestLeftOut = new double[constraint.parts()];
    floorRate = constraint.hasCosts() ? surveyLeftOut(counts) : 0;

    SampleBlock[] reduced = new SampleBlock[blocks.size()];
    List<Reducer> reducers = Collections.synchronizedList(new ArrayList<>());
    run.parallel(
        blocks.size(),
        () -> {
          Reducer reducer =
              new Reducer(
                  slotOf, nodes.length, included.length, bytes -> memory.add(run.reserve(bytes)));
          reducers.add(reducer);
          // The last blocks are the largest, and go first so that the threads end together.
          return task ->
              reduced[reduced.length - 1 - task] =
                  reducer.reduce(blocks.get(reduced.length - 1 - task));
        });
    alone = new int[nodes.length];
    setAside = new int[nodes.length];
    wonBy =
        Arrays.stream(included)
            .mapToLong(node -> exactCounts == null ? 0 : exactCounts[node])
            .toArray();
    cut = Arrays.stream(wonBy).sum() + reducers.stream().mapToLong(reducer -> reducer.cut).sum();
    for (Reducer reducer : reducers) {
      Arrays.setAll(alone, slot -> alone[slot] + reducer.alone[slot]);
      Arrays.setAll(setAside, slot -> setAside[slot] + reducer.setAside[slot]);
      Arrays.setAll(wonBy, i -> wonBy[i] + reducer.wonBy[i]);
    }
    long exact = 0;
    if (exactCounts != null) {
      Arrays.setAll(alone, slot -> alone[slot] + exactCounts[nodes[slot]]);
      exact = Arrays.stream(exactCounts).asLongStream().sum();
    }
    stored = exact + blocks.stream().mapToLong(SampleBlock::size).sum();
    shared = Arrays.asList(reduced);
    index = new SampleIndex(run, shared, nodes.length);
  }

  /** The node's slot, or a negative number. */
  int slotOf(int node) {
    return slotOf[node];
  }

  /** How many samples hold the slot, beside the shared ones that have their bit set. */
  int gain(int slot, long[] covered) {
    return alone[slot] + index.end(slot) - index.begin(slot) - overlap(slot, covered);
  }

  /** How many of the slot's shared samples have their bit set. */
  int overlap(int slot, long[] covered) {
    int overlap = 0;
    for (int i = index.begin(slot), end = index.end(slot); i < end; i++) {
      int sample = index.sample(i);
      overlap += (int) (covered[sample >>> 6] >>> sample) & 1;
    }
    return overlap;
  }

  /** Sets the bits of the slot's shared samples. */
  void cover(int slot, long[] covered) {
    for (int i = index.begin(slot), end = index.end(slot); i < end; i++) {
      covered[index.sample(i) >>> 6] |= 1L << index.sample(i);
    }
  }

  @Override
  public void close() {
    index.close();
    memory.forEach(Run.Reservation::close);
  }

  /** Finds the cheapest nodes that were left out, and returns their largest count for cost. */
  private double surveyLeftOut(int[] counts) {
    Arrays.fill(cheapestLeftOut, Double.POSITIVE_INFINITY);
    double most = 0;
    for (int node = 0; node < counts.length; node++) {
      if (slotOf[node] == -1 && constraint.allows(node)) {
        int part = constraint.partOf(node);
        cheapestLeftOut[part] = Math.min(cheapestLeftOut[part], constraint.cost(node));
        most = counts[node] == 0 ? most : Math.max(most, counts[node] / constraint.cost(node));
      }
    }
    return most;
  }

  /** Rewrites blocks on one thread. */
  private static final class Reducer {
    private final int[] slotOf;
    private final LongConsumer reserve;
    private final int[] alone;
    private final int[] setAside;
    private final long[] wonBy;
    private int[] slots = IntArrays.EMPTY_ARRAY;
    private int[] offsets = IntArrays.EMPTY_ARRAY;
    private long cut;

    Reducer(int[] slotOf, int slotCount, int included, LongConsumer reserve) {
      this.slotOf = slotOf;
      this.reserve = reserve;
      alone = new int[slotCount];
      setAside = new int[slotCount];
      wonBy = new long[included];
    }

    SampleBlock reduce(SampleBlock block) {
      int[] values = block.values();
      if (slots.length <= values.length) {
        reserve.accept((long) Integer.BYTES * (values.length - slots.length + 1));
        slots = new int[values.length + 1];
      }
      offsets = IntArrays.grow(offsets, block.size() + 1, 0);
      int length = 0;
      int samples = 0;
      for (int sample = 0; sample < block.size(); sample++) {
        int end = block.end(sample);
        if ((wonBy.length > 0 && setsAside(values, block.begin(sample), end))
            || values[end - 1] == CoverageModel.CUT) {
          cut++;
          continue;
        }
        int start = length;
        for (int i = block.begin(sample); i < end; i++) {
          int slot = slotOf[values[i]];
          slots[length] = slot;
          length += ~slot >>> 31;
        }
        if (length == start + 1) {
          alone[slots[--length]]++;
        } else if (length > start) {
          offsets[++samples] = length;
        }
      }
      // The index and the dual keep a few bytes for each of these samples too.
      reserve.accept((long) Integer.BYTES * (length + 4L * samples));
      return new SampleBlock(
          block.draws(), Arrays.copyOf(offsets, samples + 1), Arrays.copyOf(slots, length));
    }

    /** Credits a sample to its first included node, and says whether it has one. */
    private boolean setsAside(int[] values, int from, int to) {
      int end = values[to - 1] == CoverageModel.CUT ? to - 1 : to;
      int first = -1;
      for (int i = from; i < end; i++) {
        first = Math.min(first, slotOf[values[i]]);
      }
      if (first == -1) {
        return false;
      }
      wonBy[first - INCLUDED]++;
      for (int i = from; i < end; i++) {
        if (slotOf[values[i]] >= 0) {
          setAside[slotOf[values[i]]]++;
        }
      }
      return true;
    }
  }
}
