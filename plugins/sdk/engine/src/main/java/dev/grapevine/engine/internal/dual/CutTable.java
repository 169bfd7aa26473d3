package dev.grapevine.engine.internal.dual;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.coverage.SampleIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Samples with several cuts, as {@link Cuts} over the items that occur and may be chosen. A cut
 * that holds a free item counts as hit, and is dropped.
 */
final class CutTable implements AutoCloseable {
  /** For each cut, the dual keeps its hits, its multiplier and its place among those that move. */
  private static final int BYTES_PER_CUT = 16;

  /** Stands for the slot of a free item. */
  private static final int FREE = -1;

  /** The item of each slot. */
  final int[] items;

  final Cuts cuts;
  private final List<Run.Reservation> memory = Collections.synchronizedList(new ArrayList<>());

  CutTable(Run run, List<SampleBlock> samples, Knapsack knapsack) {
    BitSet occurs = new BitSet();
    for (SampleBlock block : samples) {
      run.checkpoint();
      for (int item : block.values()) {
        if (item >= 0 && !occurs.get(item)) {
          occurs.set(item);
        }
      }
    }
    items =
        occurs.stream()
            .filter(item -> knapsack.cost().applyAsDouble(item) > 0)
            .filter(item -> knapsack.cost().applyAsDouble(item) <= knapsack.budget())
            .toArray();
    int[] slotAbove = new int[occurs.length()];
    occurs.stream()
        .filter(item -> knapsack.cost().applyAsDouble(item) == 0)
        .forEach(item -> slotAbove[item] = FREE);
    for (int slot = 0; slot < items.length; slot++) {
      slotAbove[items[slot]] = slot + 1;
    }
    SampleBlock[] blocks = new SampleBlock[samples.size()];
    int[][] firstCut = new int[blocks.length][];
    AtomicLong whole = new AtomicLong();
    run.parallel(
        blocks.length,
        () ->
            task -> {
              SampleBlock block = samples.get(task);
              memory.add(run.reserve(block.bytes()));
              IntArrayList firsts = IntArrayList.of(0);
              blocks[task] = rewrite(block, slotAbove, firsts, whole);
              firstCut[task] = firsts.toIntArray();
              memory.add(run.reserve((long) BYTES_PER_CUT * blocks[task].size()));
            });
    List<SampleBlock> list = Arrays.asList(blocks);
    long listed = Arrays.stream(firstCut).mapToLong(firsts -> firsts.length - 1).sum();
    cuts =
        new Cuts(
            list,
            new SampleIndex(run, list, items.length),
            firstCut,
            new int[items.length],
            whole.get(),
            whole.get() + listed);
  }

  @Override
  public void close() {
    cuts.index().close();
    memory.forEach(Run.Reservation::close);
  }

  /** A sample with a cut that holds no slot cannot be won, and is left out. */
  private static SampleBlock rewrite(
      SampleBlock block, int[] slotAbove, IntArrayList firstCut, AtomicLong whole) {
    int[] values = block.values();
    IntArrayList slots = new IntArrayList(values.length);
    IntArrayList offsets = IntArrayList.of(0);
    for (int sample = 0; sample < block.size(); sample++) {
      if (values[block.end(sample) - 1] == CoverageModel.CUT) {
        whole.incrementAndGet();
        continue;
      }
      boolean winnable = true;
      boolean free = false;
      for (int i = block.begin(sample); i < block.end(sample); i++) {
        if (values[i] == Relaxation.END && free) {
          slots.size(offsets.topInt());
          free = false;
        } else if (values[i] == Relaxation.END) {
          winnable &= slots.size() > offsets.topInt();
          offsets.add(slots.size());
        } else if (slotAbove[values[i]] > 0) {
          slots.add(slotAbove[values[i]] - 1);
        } else {
          free |= slotAbove[values[i]] == FREE;
        }
      }
      if (winnable && offsets.size() - 1 == firstCut.topInt()) {
        whole.incrementAndGet();
      } else if (winnable) {
        firstCut.add(offsets.size() - 1);
      } else {
        offsets.size(firstCut.topInt() + 1);
        slots.size(offsets.topInt());
      }
    }
    return new SampleBlock(block.draws(), offsets.toIntArray(), slots.toIntArray());
  }
}
