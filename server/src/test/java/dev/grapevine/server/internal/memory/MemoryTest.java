package dev.grapevine.server.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.host.SampleCache;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class MemoryTest {
  @Test
  void aLargeRequestLeavesRoomForSmallOnes() {
    Memory memory = new Memory(1000, true);
    Account large = memory.open(() -> {});

    assertThat(large.tryReserve(900)).isTrue();
    assertThat(large.tryReserve(1)).isFalse();
    assertThat(memory.open(() -> {}).tryReserve(50)).isTrue();
  }

  @Test
  void ofTwoThatGrowOneGivesUpAndTheOtherGoesOn() throws InterruptedException {
    Memory memory = new Memory(100, false);
    CountDownLatch waiting = new CountDownLatch(1);
    Account first = memory.open(waiting::countDown);
    Account second = memory.open(() -> {});
    first.require(40, "first");
    second.require(40, "second");
    CompletableFuture<Boolean> grown =
        CompletableFuture.supplyAsync(() -> first.tryReserve(40), task -> new Thread(task).start());
    waiting.await();

    assertThat(second.tryReserve(40)).isFalse();
    second.close();

    assertThat(grown.join()).isTrue();
    assertThat(memory.used()).isEqualTo(80);
  }

  @Test
  void samplesTakeAtMostHalfAndGiveWayToRequests() {
    Memory memory = new Memory(100_000, false);
    SampleCache cache = new SharedSamples(memory).of("family", "graph");
    List<SampleBlock> pool = List.of(new SampleBlock(1, new int[] {0, 5000}, new int[5000]));
    cache.put(key(0), pool);
    cache.put(key(1), pool);
    cache.put(key(2), pool);

    assertThat(IntStream.range(0, 3))
        .map(seed -> cache.get(key(seed)).size())
        .containsExactly(0, 1, 1);
    assertThat(memory.used()).isBetween(40_000L, 50_000L);
    assertThat(memory.open(() -> {}).tryReserve(100_000)).isTrue();
    assertThat(cache.get(key(2))).isEmpty();
  }

  private static SampleCache.Key key(long seed) {
    return new SampleCache.Key("sampler", seed, "pool");
  }
}
