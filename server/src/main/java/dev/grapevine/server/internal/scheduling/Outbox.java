package dev.grapevine.server.internal.scheduling;

import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.memory.Account;
import dev.grapevine.server.internal.memory.Memory;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerStreamTracer;
import jakarta.inject.Inject;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The large messages that have been handed to gRPC and that their clients have not read. gRPC would
 * keep any number of them. Here they count against the budget and take about an eighth of it at
 * most, and a named client's half of that. A message that finds no room waits, and meanwhile the
 * calls that have stopped reading are cut off.
 */
public final class Outbox extends ServerStreamTracer.Factory implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final Context.Key<Slot> SLOT = Context.key("outbox");

  /** gRPC takes this much for any call, and reports that it has gone only if there was more. */
  private static final int SMALL_BYTES = 32 << 10;

  private static final int LONG_LINE = 16;

  /** A reader has this long for a message, and as long again for each 5 MB of it. */
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final long NANOS_PER_BYTE = 1000;
  private static final long RETRY_MILLIS = 20;

  private final Account account;
  private final long capacity;
  private final ScheduledExecutorService timer = Daemons.timer("outbox");
  private final Set<Slot> holding = new HashSet<>();
  private final Map<Slot, Runnable> waiting = new HashMap<>();
  private final AtomicLong calls = new AtomicLong();
  private boolean timerSet;

  @Inject
  Outbox(Memory memory) {
    account = memory.open(() -> {});
    capacity = memory.limit() / 8;
  }

  /** The slot of the call on this thread. An embedded server copies no message, and has none. */
  static Optional<Slot> currentSlot() {
    return Optional.ofNullable(SLOT.get());
  }

  /** Gives each call a slot, and a context whose cancellation resets the call's stream. */
  @Override
  public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
    return new ServerStreamTracer() {
      @Override
      public Context filterContext(Context context) {
        Context.CancellableContext call = context.withCancellation();
        return call.withValue(SLOT, new Slot(call));
      }
    };
  }

  public synchronized long bytes() {
    return holding.stream().mapToLong(slot -> slot.held).sum();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void retry() {
    List<Runnable> retries;
    synchronized (this) {
      timerSet = false;
      // Newest first: a reader that comes after a crowd of stalled calls need not outwait them all.
      retries =
          waiting.entrySet().stream()
              .sorted(Comparator.comparingLong(entry -> -entry.getKey().number))
              .map(Map.Entry::getValue)
              .toList();
    }
    retries.forEach(Runnable::run);
  }

  /** What one call has in the outbox. */
  final class Slot {
    private final Context.CancellableContext call;
    private final long number = calls.incrementAndGet();
    private Caller caller = Caller.UNNAMED;
    private long held;
    private long claimed;
    private long due;

    private Slot(Context.CancellableContext call) {
      this.call = call;
    }

    /** Makes room for a message, or else runs {@code retry} a moment later, on another thread. */
    @SuppressWarnings("FutureReturnValueIgnored")
    boolean tryHold(Caller sender, long bytes, Runnable retry) {
      if (bytes <= SMALL_BYTES) {
        return true;
      }
      synchronized (Outbox.this) {
        caller = sender;
        List<Slot> inTheWay = inTheWay(bytes);
        if (inTheWay.isEmpty()) {
          waiting.remove(this);
          held += bytes;
          due = System.nanoTime() + PATIENCE_NANOS + NANOS_PER_BYTE * held;
          holding.add(this);
          return true;
        }
        inTheWay.forEach(Slot::cutOffIfOverdue);
        waiting.put(this, retry);
        if (!timerSet) {
          timerSet = true;
          timer.schedule(Outbox.this::retry, RETRY_MILLIS, TimeUnit.MILLISECONDS);
        }
        return false;
      }
    }

    /** Whether this call waits for room, as many others of its client do. */
    boolean isInLongLine() {
      synchronized (Outbox.this) {
        return waiting.containsKey(this)
            && waiting.keySet().stream().filter(slot -> slot.caller.equals(caller)).count()
                > LONG_LINE;
      }
    }

    /** Takes note that the client has read all that it was sent, or has gone. */
    void release() {
      synchronized (Outbox.this) {
        holding.remove(this);
        waiting.remove(this);
        account.release(claimed);
        held = 0;
        claimed = 0;
      }
    }

    /** The calls to wait for. If there are none, the message goes, however large it is. */
    private List<Slot> inTheWay(long bytes) {
      List<Slot> others = holding.stream().filter(slot -> !slot.equals(this)).toList();
      List<Slot> own = others.stream().filter(slot -> slot.caller.equals(caller)).toList();
      long ownBytes = own.stream().mapToLong(slot -> slot.held).sum();
      if (caller.isNamed() && ownBytes >= capacity / 2) {
        return own;
      }
      // The last message may pass the limit, or a large one would never find the room.
      if (bytes() - held >= capacity) {
        return others;
      }
      if (account.tryReserveAtOnce(bytes)) {
        claimed += bytes;
        return List.of();
      }
      return others.stream().filter(slot -> slot.claimed < slot.held).toList();
    }

    private void cutOffIfOverdue() {
      if (System.nanoTime() - due > 0) {
        due = System.nanoTime() + PATIENCE_NANOS;
        LOG.warn("cutting off a call that has left {} unread", Wording.mebibytes(held));
        // Closing would queue behind the unread bytes. For a timeout, gRPC resets the stream.
        timer.execute(() -> call.cancel(new TimeoutException("the client does not read")));
      }
    }
  }
}
