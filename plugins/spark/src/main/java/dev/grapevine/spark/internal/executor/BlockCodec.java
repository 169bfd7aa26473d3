package dev.grapevine.spark.internal.executor;

import dev.grapevine.api.sampling.SampleBlock;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Packs a block's sample lengths, and its values, each in as many bits as their range needs. Nodes
 * in a sample come in no order, so general compression would gain little more, at far more cost.
 */
public final class BlockCodec {
  private BlockCodec() {}

  static byte[] pack(SampleBlock block) {
    int[] lengths = new int[block.size()];
    Arrays.setAll(lengths, sample -> block.end(sample) - block.begin(sample));
    Column first = Column.of(lengths);
    Column second = Column.of(block.values());
    ByteBuffer out =
        ByteBuffer.allocate(Math.toIntExact(Integer.BYTES + first.bytes() + second.bytes()));
    out.putInt(block.draws());
    first.write(lengths, out);
    second.write(block.values(), out);
    return out.array();
  }

  /** Reads the block at the buffer's position. */
  public static SampleBlock unpack(ByteBuffer in) {
    int draws = in.getInt();
    int[] offsets = Column.read(in, 1);
    for (int sample = 1; sample < offsets.length; sample++) {
      offsets[sample] += offsets[sample - 1];
    }
    return new SampleBlock(draws, offsets, Column.read(in, 0));
  }

  /** Values as their distance from the least, in words of 32 bits. */
  private record Column(int count, int least, int width) {
    static Column of(int[] values) {
      int least = values.length == 0 ? 0 : values[0];
      int most = least;
      for (int value : values) {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
      return new Column(
          values.length, least, Integer.SIZE - Integer.numberOfLeadingZeros(most - least));
    }

    /** Reads the values into a new array, after {@code gap} zeros. */
    static int[] read(ByteBuffer in, int gap) {
      int[] values = new int[gap + in.getInt()];
      int least = in.getInt();
      int width = in.getInt();
      long mask = (1L << width) - 1;
      long bits = 0;
      for (int i = gap, held = 0; i < values.length; i++) {
        if (held < width) {
          bits |= Integer.toUnsignedLong(in.getInt()) << held;
          held += Integer.SIZE;
        }
        values[i] = least + (int) (bits & mask);
        bits >>>= width;
        held -= width;
      }
      return values;
    }

    long bytes() {
      return Integer.BYTES * (3 + ((long) count * width + Integer.SIZE - 1) / Integer.SIZE);
    }

    void write(int[] values, ByteBuffer out) {
      out.putInt(count).putInt(least).putInt(width);
      long bits = 0;
      int held = 0;
      for (int value : values) {
        bits |= Integer.toUnsignedLong(value - least) << held;
        held += width;
        if (held >= Integer.SIZE) {
          out.putInt((int) bits);
          bits >>>= Integer.SIZE;
          held -= Integer.SIZE;
        }
      }
      if (held > 0) {
        out.putInt((int) bits);
      }
    }
  }
}
