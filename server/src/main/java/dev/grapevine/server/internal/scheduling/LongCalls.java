package dev.grapevine.server.internal.scheduling;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_QUEUE_FULL;

import com.google.protobuf.Message;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.memory.Account;
import dev.grapevine.server.internal.memory.Memory;
import io.grpc.stub.StreamObserver;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Moves calls that load or solve off gRPC's threads, which must stay free to hear a cancel. */
public final class LongCalls {
  /** A list of short node ids is this many times larger on the heap than on the wire. */
  private static final int PARSED_BYTES_PER_WIRE_BYTE = 12;

  private final Scheduler scheduler;
  private final Memory memory;

  /** The accounts of the requests that wait or run, by client. */
  private final Map<Caller, Set<Account>> held = new ConcurrentHashMap<>();

  /** The slow part of a call. It returns the last message, and may be cut short and run again. */
  @FunctionalInterface
  public interface Work<T extends Message> {
    T run(Replies<T> replies, Turn turn) throws IOException;
  }

  @Inject
  LongCalls(Scheduler scheduler, Memory memory) {
    this.scheduler = scheduler;
    this.memory = memory;
  }

  /** Runs {@code check} at once, so that a bad request never waits, and queues what it returns. */
  public <T extends Message> void start(
      Message request, StreamObserver<T> observer, Supplier<Work<T>> check) {
    Replies<T> replies = new Replies<>(observer);
    Cancellation cancellation = replies.cancellation();
    Account account = memory.open(cancellation::checkpoint);
    Set<Account> own =
        held.computeIfAbsent(Caller.current(), caller -> ConcurrentHashMap.newKeySet());
    own.add(account);
    replies.whenHandedOver(() -> own.remove(account));
    Consumer<Throwable> fail =
        thrown -> {
          account.close();
          replies.fail(thrown);
        };
    try {
      Work<T> work = check.get();
      if (Caller.current().isNamed()
          && own.stream().mapToLong(Account::held).sum() > memory.limit() / 16) {
        throw Failure.of(
            ERROR_REASON_QUEUE_FULL,
            "your waiting requests are too large together; upload their files, or try again later");
      }
      account.requireAtOnce(
          (long) PARSED_BYTES_PER_WIRE_BYTE * request.getSerializedSize(), "holding the request");
      Scheduler.Work run =
          (turn, comesAgain) -> {
            Runnable answer = attempt(work, replies, turn);
            if (!comesAgain.getAsBoolean()) {
              account.close();
              answer.run();
              // An answer that waits for room keeps its place, or such answers could pile up.
              replies.awaitHandOver();
            }
          };
      scheduler.submit(
          Caller.current(), cancellation, run, () -> fail.accept(Failure.shuttingDown()));
    } catch (RuntimeException | OutOfMemoryError e) {
      fail.accept(e);
    }
  }

  /** Does the work, and returns what sends its outcome. */
  private static <T extends Message> Runnable attempt(Work<T> work, Replies<T> replies, Turn turn) {
    try {
      T last = work.run(replies, turn);
      return () -> replies.finish(last);
    } catch (IOException | RuntimeException | Error e) {
      boolean crowdedOut = e instanceof Failure failure && failure.isCrowdedOut();
      if (crowdedOut || e instanceof CancellationException) {
        turn.cutShort(crowdedOut);
      }
      return () -> replies.fail(e);
    }
  }
}
