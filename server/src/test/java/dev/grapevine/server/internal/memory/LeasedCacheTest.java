package dev.grapevine.server.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.server.internal.memory.LeasedCache.Lease;
import dev.grapevine.server.internal.memory.LeasedCache.Loaded;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class LeasedCacheTest {
  private static final Executor OWN_THREAD = task -> new Thread(task).start();

  private final Memory memory = new Memory(100, false);
  private final LeasedCache cache = new LeasedCache(memory, false);
  private final AtomicInteger loads = new AtomicInteger();

  @Test
  void evictsTheLeastRecentlyUsedOfWhatIsIdle() {
    Lease<String> held = acquire("held", 30);
    acquire("old", 30).close();
    acquire("recent", 30).close();
    acquire("old", 30).close();

    acquire("new", 30).close();

    acquire("held", 30).close();
    acquire("old", 30).close();
    assertThat(loads).hasValue(4);
    assertThatThrownBy(() -> acquire("large", 71)).hasMessageContaining("the budget is");
    held.close();
    acquire("large", 71);
    assertThat(memory.used()).isEqualTo(71);
  }

  @Test
  void aCancelledRequestFinishesItsLoadForThoseWhoWait() throws InterruptedException {
    CountDownLatch loading = new CountDownLatch(1);
    CompletableFuture<Void> joined = new CompletableFuture<>();
    CompletableFuture<Lease<String>> first =
        CompletableFuture.supplyAsync(
            () ->
                cache.acquire(
                    "key",
                    String.class,
                    LeasedCacheTest::cancelled,
                    (account, progress) -> {
                      loading.countDown();
                      joined.join();
                      progress.accept(0.5);
                      return new Loaded<>("shared", 10, () -> {});
                    }),
            OWN_THREAD);
    loading.await();

    Lease<String> second =
        cache.acquire("key", String.class, part -> joined.complete(null), loader("second", 10));

    assertThat(second.value()).isEqualTo("shared").isEqualTo(first.join().value());
    assertThat(memory.used()).isEqualTo(10);
  }

  @Test
  void aLoadThatNoOneWantsStopsAndLeavesNothing() {
    assertThatThrownBy(
            () ->
                cache.acquire("key", String.class, LeasedCacheTest::cancelled, loader("lost", 10)))
        .isInstanceOf(CancellationException.class);

    assertThat(memory.used()).isZero();
    assertThat(acquire("key", 10).value()).isEqualTo("key");
  }

  @Test
  void theAccountsBalanceUnderManyThreads() {
    Memory roomy = new Memory(4000, false);
    LeasedCache shared = new LeasedCache(roomy, false);
    IntFunction<Runnable> user =
        seed ->
            () ->
                new Random(seed)
                    .ints(2000, 0, 60)
                    .forEach(
                        key -> {
                          try (Lease<String> lease =
                              shared.acquire(
                                  key, String.class, part -> {}, loader("v" + key, 100))) {
                            assertThat(lease.value()).isEqualTo("v" + key);
                            assertThat(roomy.used()).isBetween(100L, 4000L);
                          }
                        });

    IntStream.range(0, 4)
        .mapToObj(seed -> CompletableFuture.runAsync(user.apply(seed), OWN_THREAD))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(roomy.open(() -> {}).tryReserve(4000)).as("all can be evicted").isTrue();
  }

  private static void cancelled(double part) {
    throw new CancellationException();
  }

  private Lease<String> acquire(String key, long bytes) {
    return cache.acquire(key, String.class, part -> {}, loader(key, bytes));
  }

  private LeasedCache.Loader<String> loader(String value, long bytes) {
    return (account, progress) -> {
      account.require(bytes, "loading");
      progress.accept(0.5);
      loads.incrementAndGet();
      return new Loaded<>(value, bytes, () -> {});
    };
  }
}
