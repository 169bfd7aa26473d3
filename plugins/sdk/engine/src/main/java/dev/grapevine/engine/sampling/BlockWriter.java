package dev.grapevine.engine.sampling;

import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.LongConsumer;

/** Packs samples into blocks on one thread, and keeps its buffers from block to block. */
public final class BlockWriter implements Sampler.Sink {
  private final Runnable checkpoint;
  private final LongConsumer reserve;
  private final IntArrayList offsets = IntArrayList.of(0);
  private int[] values = new int[1024];
  private int length;
  private int draws;

  /**
   * Starts an empty block.
   *
   * @param checkpoint runs for each sample, and may throw to stop
   * @param reserve learns the bytes of each large allocation beforehand, and may throw to refuse
   */
  public BlockWriter(Runnable checkpoint, LongConsumer reserve) {
    this.checkpoint = checkpoint;
    this.reserve = reserve;
  }

  @Override
  public void accept(int[] sample, int from, int to) {
    checkpoint.run();
    draws++;
    int size = to - from;
    if (size == 0) {
      return;
    }
    if (size > values.length - length) {
      grow((long) length + size);
    }
    System.arraycopy(sample, from, values, length, size);
    length += size;
    offsets.add(length);
  }

  @Override
  public void checkpoint() {
    checkpoint.run();
  }

  /** Returns what was accepted since the last block, and starts the next. */
  public SampleBlock finish() {
    reserve.accept(64 + (long) Integer.BYTES * (offsets.size() + (long) length));
    SampleBlock block = new SampleBlock(draws, offsets.toIntArray(), Arrays.copyOf(values, length));
    offsets.size(1);
    length = 0;
    draws = 0;
    return block;
  }

  private void grow(long needed) {
    long capacity = needed + needed / 2;
    // No budget has room for a block that no array could hold.
    reserve.accept(
        capacity < Integer.MAX_VALUE - 8
            ? Integer.BYTES * (capacity - values.length)
            : Long.MAX_VALUE);
    values = Arrays.copyOf(values, Math.toIntExact(capacity));
  }
}
