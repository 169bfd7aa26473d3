package dev.grapevine.spark.internal.executor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.sampling.BlockWriter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class BlockCodecTest {
  @Property(seed = "1", tries = 500)
  void blocksOfAnyWidthComeBackInOrder(
      @ForAll @Size(max = 20) List<int @Size(max = 20) []> samples,
      @ForAll @IntRange(max = 31) int shift) {
    BlockWriter writer = new BlockWriter(() -> {}, bytes -> {});
    for (int[] sample : samples) {
      writer.accept(IntStream.of(sample).map(value -> value >> shift).toArray(), 0, sample.length);
    }
    SampleBlock block = writer.finish();
    byte[] packed = BlockCodec.pack(block);
    ByteBuffer twice = ByteBuffer.allocate(2 * packed.length).put(packed).put(packed).flip();

    assertThat(BlockCodec.unpack(twice)).usingRecursiveComparison().isEqualTo(block);
    assertThat(BlockCodec.unpack(twice)).usingRecursiveComparison().isEqualTo(block);
    assertThat(twice.hasRemaining()).isFalse();
  }

  @Example
  void theWholeRangeOfIntsFits() {
    SampleBlock block =
        new SampleBlock(
            5, new int[] {0, 1, 4}, new int[] {Integer.MAX_VALUE, Integer.MIN_VALUE, -1, 0});
    assertThat(BlockCodec.unpack(ByteBuffer.wrap(BlockCodec.pack(block))))
        .usingRecursiveComparison()
        .isEqualTo(block);
  }

  @Example
  void aNodeAmong1024TakesTenBits() {
    SampleBlock block = new SampleBlock(1, new int[] {0, 1024}, IntStream.range(0, 1024).toArray());
    assertThat(BlockCodec.pack(block)).hasSize(28 + 1024 * 10 / 8);
  }
}
