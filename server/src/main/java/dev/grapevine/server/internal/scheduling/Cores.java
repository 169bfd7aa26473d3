package dev.grapevine.server.internal.scheduling;

import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.clients.Caller;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Shares the cores between the calls and jobs that run. The operating system would share them by
 * thread, so a client would get more by asking for more.
 *
 * <p>While more want a core than there are, the rest pause at their next checkpoint. The cores go
 * round the clients. A client's share goes by turns to its request that has run least, which lets a
 * short one finish, and to the one that has been paused longest, so that none starves.
 *
 * <p>A client with a backlog in a queue also sits out every second slice, while a client with none
 * has work for more threads. An even share would double the other's times, and a flood costs more
 * than its share, in refusals and garbage.
 */
public final class Cores implements AutoCloseable {
  private static final Duration SLICE = Duration.ofMillis(25);

  private final int cores;
  private final ThreadPoolExecutor helpers;
  private final ScheduledExecutorService timer = Daemons.timer("cores");
  private final List<Turn> turns = new ArrayList<>();
  private final FairShare fairShare = new FairShare();

  /** The clients whose next slice goes to the request that has been paused longest. */
  private final Set<Caller> rotating = new HashSet<>();

  private Set<Caller> withWaitingCalls = Set.of();
  private Set<Caller> withWaitingJobs = Set.of();
  private boolean secondSlice;
  private boolean timerSet;

  @Inject
  Cores(ServerSettings settings) {
    cores = Math.max(2, settings.threads());
    int helperCount = 2 * (cores - 1);
    // A solve does by itself what no helper picks up, so an offer that has gone stale can be lost.
    helpers =
        new ThreadPoolExecutor(
            helperCount,
            helperCount,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(helperCount),
            Daemons.named("helper"),
            new ThreadPoolExecutor.DiscardOldestPolicy());
  }

  /** How many requests have a core at once: as many as there are cores, and at least two. */
  public int count() {
    return cores;
  }

  /** Starts a run, which ends early if its call or job is cancelled. */
  public synchronized Turn begin(Caller caller, Cancellation cancellation) {
    Turn turn = new Turn(this, caller);
    cancellation.whenCancelled(turn.cancellation()::cancel);
    turns.add(turn);
    share();
    return turn;
  }

  /** Takes note of the clients that have jobs waiting for a place. */
  public synchronized void jobsWait(Set<Caller> clients) {
    withWaitingJobs = clients;
  }

  @Override
  public synchronized void close() {
    timer.shutdownNow();
    helpers.shutdown();
    turns.forEach(turn -> turn.setPaused(false));
  }

  synchronized void end(Turn turn) {
    turns.remove(turn);
    share();
  }

  synchronized void callsWait(Set<Caller> clients) {
    withWaitingCalls = clients;
  }

  /**
   * A client gets no helper while its own requests, or those of several others, lack a core: every
   * core then has a solve, and splitting them would only add work.
   */
  synchronized void help(Turn turn, Runnable task) {
    List<Caller> lacking =
        Stream.concat(
                withWaitingCalls.stream(), turns.stream().filter(Turn::isPaused).map(Turn::caller))
            .distinct()
            .limit(2)
            .toList();
    if (lacking.size() < 2 && !lacking.contains(turn.caller())) {
      turn.helped();
      helpers.execute(task);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void share() {
    if (timer.isShutdown()) {
      return;
    }
    List<Turn> left = new ArrayList<>(turns);
    left.removeIf(Turn::isBlocked);
    boolean sittingOut =
        secondSlice && left.stream().anyMatch(turn -> !hasBacklog(turn) && turn.usesHelpers());
    List<Turn> resting = left.stream().filter(turn -> sittingOut && hasBacklog(turn)).toList();
    left.removeAll(resting);
    if (left.size() <= cores) {
      left.clear();
    }
    List<Caller> served = new ArrayList<>();
    while (!left.isEmpty() && served.size() < cores) {
      Caller client =
          left.stream().map(Turn::caller).min(fairShare.order(served.stream())).orElseThrow();
      left.remove(nextOf(client, left));
      fairShare.serve(client);
      served.add(client);
    }
    turns.forEach(turn -> turn.setPaused(left.contains(turn) || resting.contains(turn)));
    if (turns.size() > 1 && !timerSet) {
      timerSet = true;
      timer.schedule(this::tick, SLICE.toNanos(), TimeUnit.NANOSECONDS);
    }
  }

  private boolean hasBacklog(Turn turn) {
    return withWaitingCalls.contains(turn.caller()) || withWaitingJobs.contains(turn.caller());
  }

  private Turn nextOf(Caller client, List<Turn> candidates) {
    long now = System.nanoTime();
    boolean rotate = rotating.remove(client);
    if (!rotate) {
      rotating.add(client);
    }
    Comparator<Turn> order =
        rotate
            ? Comparator.comparingLong(turn -> -turn.pausedNanos(now))
            : Comparator.comparingLong(Turn::activeNanos);
    return candidates.stream()
        .filter(turn -> turn.caller().equals(client))
        .min(order)
        .orElseThrow();
  }

  private synchronized void tick() {
    timerSet = false;
    secondSlice = !secondSlice;
    share();
  }
}
