package dev.grapevine.server.internal.scheduling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.memory.Memory;
import io.grpc.Status;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SchedulerTest {
  private final Memory memory = new Memory(100, false);
  private final ServerSettings settings = ServerSettings.defaults().withThreads(2).withQueueSize(1);
  private final Cores cores = new Cores(settings);
  private final Scheduler scheduler = new Scheduler(settings, memory, cores);
  private final Semaphore started = new Semaphore(0);
  private final AtomicInteger dropped = new AtomicInteger();

  @AfterEach
  void stop() {
    scheduler.close();
    cores.close();
  }

  @Test
  void aFullQueueRefusesAndACancellationMakesRoom() throws InterruptedException {
    // With half the memory held, there are two regular places and two on trial.
    memory.open(() -> {}).require(50, "holding");
    Cancellation running = startEndless(4);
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

    started.acquire();
    assertThat(scheduler.queued()).isZero();
  }

  @Test
  void shortCallsFollowEachOtherBesideLongSolvesWithoutQueueing() throws Exception {
    startEndless(3).cancel();
    while (scheduler.running() > 2) {
      Thread.sleep(1);
    }

    submitEndless();

    assertThat(scheduler.queued()).isZero();
  }

  @Test
  void aTrialThatLacksMemoryWaitsForARegularPlace() throws Exception {
    memory.open(() -> {}).require(50, "holding");
    Cancellation regular = startEndless(2);
    BlockingQueue<Boolean> comesAgain = new LinkedBlockingQueue<>();

    scheduler.submit(
        Caller.UNNAMED,
        new Cancellation(),
        (turn, again) -> {
          turn.cutShort(true);
          comesAgain.add(again.getAsBoolean());
        },
        dropped::incrementAndGet);

    assertThat(comesAgain.take()).isTrue();
    regular.cancel();
    assertThat(comesAgain.take()).isFalse();
  }

  @Test
  void eachClientHasACoreHoweverManyRequestsAnotherRuns() {
    List<Turn> flood =
        Stream.generate(() -> cores.begin(new Caller("ana"), new Cancellation())).limit(8).toList();
    Turn single = cores.begin(new Caller("bo"), new Cancellation());

    Set<Turn> served = new HashSet<>();
    while (served.size() < flood.size()) {
      synchronized (cores) {
        List<Turn> active = flood.stream().filter(turn -> !turn.isPaused()).toList();
        assertThat(active).hasSize(1);
        assertThat(single.isPaused()).isFalse();
        served.addAll(active);
      }
      Thread.yield();
    }
  }

  /** Starts some, one after the other, and returns the last. */
  private Cancellation startEndless(int count) throws InterruptedException {
    Cancellation last = null;
    for (int call = 0; call < count; call++) {
      last = submitEndless();
      started.acquire();
    }
    return last;
  }

  private Cancellation submitEndless() {
    Cancellation cancellation = new Cancellation();
    Semaphore stop = new Semaphore(0);
    cancellation.whenCancelled(stop::release);
    Scheduler.Work work =
        (turn, comesAgain) -> {
          started.release();
          stop.acquireUninterruptibly();
        };
    scheduler.submit(Caller.UNNAMED, cancellation, work, dropped::incrementAndGet);
    return cancellation;
  }
}
