package dev.grapevine.engine.coverage;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.SampleBlock;
import java.util.Arrays;
import java.util.List;

/**
 * For each value, the samples that hold it, in increasing order. Samples are numbered through the
 * blocks. It is built in parallel, by a counting sort.
 */
public final class SampleIndex implements AutoCloseable {
  private final int[] offsets;
  private final int[] samples;
  private final int[] firstSample;
  private final Run.Reservation memory;

  /** Indexes the values from 0 to {@code universe - 1}. Negative values are free for tags. */
  public SampleIndex(Run run, List<SampleBlock> blocks, int universe) {
    long entries = blocks.stream().mapToLong(block -> block.values().length).sum();
    // Each part keeps a cursor for every value, which pays only if it has more entries than that.
    int parts = (int) Math.max(1, Math.min(run.threads(), entries / (universe + 10_000L)));
    memory =
        run.reserve(
            entries < Integer.MAX_VALUE - 8
                ? Integer.BYTES * (entries + (parts + 1L) * universe)
                : Long.MAX_VALUE);
    firstSample = new int[blocks.size() + 1];
    int[] firstBlock = new int[parts + 1];
    long passed = 0;
    for (int block = 0; block < blocks.size(); block++) {
      firstSample[block + 1] = firstSample[block] + blocks.get(block).size();
      Arrays.fill(firstBlock, (int) (passed * parts / (entries + 1)) + 1, parts + 1, block + 1);
      passed += blocks.get(block).values().length;
    }

    int[][] cursors = new int[parts][universe];
    run.parallel(
        parts,
        () ->
            part -> {
              for (int block = firstBlock[part]; block < firstBlock[part + 1]; block++) {
                run.checkpoint();
                count(blocks.get(block), cursors[part]);
              }
            });
    offsets = new int[universe + 1];
    int total = 0;
    for (int value = 0; value < universe; value++) {
      for (int[] cursor : cursors) {
        int count = cursor[value];
        cursor[value] = total;
        total += count;
      }
      offsets[value + 1] = total;
    }
    samples = new int[total];
    run.parallel(
        parts,
        () ->
            part -> {
              for (int block = firstBlock[part]; block < firstBlock[part + 1]; block++) {
                run.checkpoint();
                scatter(blocks.get(block), firstSample[block], cursors[part], samples);
              }
            });
  }

  /** How many samples the blocks store. */
  public int sampleCount() {
    return firstSample[firstSample.length - 1];
  }

  /** The number of a block's first sample. */
  public int firstSample(int block) {
    return firstSample[block];
  }

  /** The position of the first sample that holds the value. */
  public int begin(int value) {
    return offsets[value];
  }

  public int end(int value) {
    return offsets[value + 1];
  }

  /** The sample at a position. */
  public int sample(int position) {
    return samples[position];
  }

  @Override
  public void close() {
    memory.close();
  }

  /** Adds how often each value occurs in a block. */
  static void count(SampleBlock block, int[] counts) {
    for (int value : block.values()) {
      if (value >= 0) {
        counts[value]++;
      }
    }
  }

  private static void scatter(SampleBlock block, int first, int[] cursor, int[] samples) {
    int[] values = block.values();
    for (int sample = 0; sample < block.size(); sample++) {
      for (int i = block.begin(sample), end = block.end(sample); i < end; i++) {
        if (values[i] >= 0) {
          samples[cursor[values[i]]++] = first + sample;
        }
      }
    }
  }
}
