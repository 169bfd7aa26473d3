package dev.grapevine.engine.host;

import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.walks.Passes;
import dev.grapevine.engine.sampling.BlockWriter;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Consecutive samples of a pool, in blocks. The blocks' edges are the same for every solve, and
 * each block has a random stream of its own, so it does not matter who draws which.
 *
 * @param edges the index of each block's first sample, and then the index after the last one
 */
public record Batch(Sampler sampler, long randomSeed, String pool, long[] edges)
    implements Serializable {
  private static final long SMALLEST_BLOCK = 16;
  private static final long LARGEST_BLOCK = 1 << 15;
  private static final int BLOCKS_PER_DOUBLING = 32;

  /** The blocks from the edge {@code from} until there are at least {@code to} samples. */
  static Batch of(Sampler sampler, long randomSeed, String pool, long from, long to) {
    LongArrayList edges = LongArrayList.of(from);
    for (long edge = from; edge < to; ) {
      long size = Long.highestOneBit(edge) / BLOCKS_PER_DOUBLING;
      edge += Math.min(Math.max(size, SMALLEST_BLOCK), LARGEST_BLOCK);
      edges.add(edge);
    }
    return new Batch(sampler, randomSeed, pool, edges.toLongArray());
  }

  public int blocks() {
    return edges.length - 1;
  }

  public long draws() {
    return edges[blocks()] - edges[0];
  }

  /** The part from one block up to, but without, another. */
  public Batch slice(int fromBlock, int toBlock) {
    return new Batch(sampler, randomSeed, pool, Arrays.copyOfRange(edges, fromBlock, toBlock + 1));
  }

  /** Draws one block. */
  public SampleBlock draw(int block, Sampler.Drawer drawer, BlockWriter writer) {
    drawInto(block, drawer, writer);
    SampleBlock drawn = writer.finish();
    requireAll(block, drawn.draws());
    return drawn;
  }

  /** Draws one block, and adds to {@code counts} how often each value occurs in it. */
  public void tally(int block, Sampler.Drawer drawer, long[] counts, Runnable checkpoint) {
    Counter counter = new Counter(counts, checkpoint);
    drawInto(block, drawer, counter);
    requireAll(block, counter.draws);
  }

  private void drawInto(int block, Sampler.Drawer drawer, Sampler.Sink sink) {
    if (drawer instanceof Passes.Drawer placed) {
      placed.moveTo(Rng.of(randomSeed, "passes/" + pool, 0).nextLong(), edges[block]);
    }
    drawer.draw(rng(block), size(block), sink);
  }

  private int size(int block) {
    return (int) (edges[block + 1] - edges[block]);
  }

  private Rng rng(int block) {
    return Rng.of(randomSeed, "pool/" + pool, edges[block]);
  }

  /** A sampler that skipped its empty samples would make every bound false. */
  private void requireAll(int block, int draws) {
    if (draws != size(block)) {
      throw new IllegalStateException(
          sampler.getClass().getName()
              + " gave "
              + draws
              + " samples when asked for "
              + size(block));
    }
  }

  private static final class Counter implements Sampler.Sink {
    private final long[] counts;
    private final Runnable checkpoint;
    private int draws;

    Counter(long[] counts, Runnable checkpoint) {
      this.counts = counts;
      this.checkpoint = checkpoint;
    }

    @Override
    public void accept(int[] values, int from, int to) {
      checkpoint.run();
      draws++;
      for (int i = from; i < to; i++) {
        counts[values[i]]++;
      }
    }

    @Override
    public void checkpoint() {
      checkpoint.run();
    }
  }
}
