package dev.grapevine.server.internal.scheduling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.memory.Memory;
import io.grpc.Status;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SchedulerTest {
  private final Memory memory = new Memory(100, false);
  private final Scheduler scheduler =
      new Scheduler(ServerSettings.defaults().withThreads(2).withQueueSize(1), memory);
  private final Semaphore started = new Semaphore(0);
  private final AtomicInteger dropped = new AtomicInteger();

  @AfterEach
  void stop() {
    scheduler.close();
  }

  @Test
  void aFullQueueRefusesAndACancellationMakesRoom() throws InterruptedException {
    // With half the memory held, nothing is let in beyond the two places.
    memory.open(() -> {}).require(50, "holding");
    Cancellation running = submitEndless();
    submitEndless();
    Cancellation waiting = submitEndless();

    assertThatThrownBy(this::submitEndless)
        .isInstanceOfSatisfying(
            Failure.class,
            full ->
                assertThat(full.toStatus().getStatus().getCode())
                    .isEqualTo(Status.Code.RESOURCE_EXHAUSTED));
    waiting.cancel();
    assertThat(dropped).hasValue(1);
    submitEndless();
    running.cancel();
    started.acquire(3);
    assertThat(scheduler.queued()).isZero();
  }

  @Test
  void longSolvesInEveryPlaceDoNotShutOthersOut() throws InterruptedException {
    submitEndless();
    submitEndless();
    submitEndless();

    started.acquire(3);

    assertThat(scheduler.running()).isEqualTo(3);
  }

  @Test
  void shortCallsFollowEachOtherBesideLongSolvesWithoutQueueing() throws Exception {
    submitEndless();
    submitEndless();
    Cancellation first = submitEndless();
    started.acquire(3);
    first.cancel();
    while (scheduler.running() > 2) {
      Thread.sleep(1);
    }

    submitEndless();

    assertThat(scheduler.queued()).isZero();
  }

  private Cancellation submitEndless() {
    Cancellation cancellation = new Cancellation();
    Semaphore stop = new Semaphore(0);
    cancellation.whenCancelled(stop::release);
    Runnable work =
        () -> {
          started.release();
          stop.acquireUninterruptibly();
        };
    scheduler.submit(cancellation, work, dropped::incrementAndGet);
    return cancellation;
  }
}
