package dev.grapevine.server.internal.scheduling;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_QUEUE_FULL;

import com.google.protobuf.Message;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The messages of one call. gRPC would buffer without bound for a slow reader, so an update waits
 * here until the client is ready, and a newer one replaces it. A large message also waits for room
 * in the {@link Outbox}.
 */
public final class Replies<T extends Message> {
  private final ServerCallStreamObserver<T> call;
  private final Caller caller = Caller.current();
  private final Optional<Outbox.Slot> slot = Outbox.currentSlot();
  private final Cancellation cancellation = new Cancellation();
  private final CompletableFuture<Boolean> handedOver = new CompletableFuture<>();
  private final Deque<T> required = new ArrayDeque<>();
  private @Nullable T update;
  private @Nullable Runnable ending;

  /** Takes over a call. It must be made before the service method returns. */
  public Replies(StreamObserver<T> observer) {
    call = (ServerCallStreamObserver<T>) observer;
    call.setOnCancelHandler(
        () -> {
          closed();
          cancellation.cancel();
        });
    call.setOnCloseHandler(this::closed);
    call.setOnReadyHandler(this::flush);
  }

  /** Answers a call that takes no time to speak of, on the calling thread. */
  public static <T extends Message> void answer(StreamObserver<T> observer, Callable<T> answer) {
    Replies<T> replies = new Replies<>(observer);
    try {
      replies.finishOrRefuse(answer.call());
    } catch (Exception | OutOfMemoryError e) {
      replies.fail(e);
    }
  }

  /** Set off when the client cancels or vanishes, or its deadline passes. */
  public Cancellation cancellation() {
    return cancellation;
  }

  /** Sends a message, unless a later one overtakes it. */
  public synchronized void update(T message) {
    if (isOpen()) {
      update = message;
      flush();
    }
  }

  /** Sends a message that must arrive. A call may have only a few of these. */
  public synchronized void send(T message) {
    if (isOpen()) {
      update = null;
      required.add(message);
      flush();
    }
  }

  /** Sends the last message. */
  public synchronized void finish(T message) {
    end(message, call::onCompleted);
  }

  /** Ends the call with an error, after the newest update. */
  public synchronized void fail(Throwable thrown) {
    StatusRuntimeException status = Failure.from(thrown).toStatus();
    end(update, () -> call.onError(status));
  }

  /** Runs an action once gRPC has the last message, or the client has gone. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void whenHandedOver(Runnable action) {
    handedOver.thenRun(action);
  }

  /** Waits for that, or for a cancellation. No other method blocks. */
  void awaitHandOver() {
    CompletableFuture<Boolean> over = handedOver.copy();
    cancellation.whenCancelled(() -> over.complete(true));
    over.join();
  }

  /**
   * Each such answer is a copy that nothing counts while it waits, and is cheap to ask for again.
   */
  private synchronized void finishOrRefuse(T message) {
    finish(message);
    if (!handedOver.isDone() && slot.filter(Outbox.Slot::isInLongLine).isPresent()) {
      required.clear();
      ending = null;
      fail(
          Failure.of(ERROR_REASON_QUEUE_FULL, "too many answers wait to be read; try again later"));
    }
  }

  private boolean isOpen() {
    return ending == null && !handedOver.isDone();
  }

  private void end(@Nullable T last, Runnable close) {
    if (isOpen()) {
      Optional.ofNullable(last).ifPresent(required::add);
      update = null;
      ending = close;
      flush();
    }
  }

  private synchronized void flush() {
    if (handedOver.isDone()) {
      return;
    }
    if (call.isReady()) {
      slot.ifPresent(Outbox.Slot::release);
    }
    while (!required.isEmpty()) {
      if (!hasRoom(required.element())) {
        return;
      }
      call.onNext(required.remove());
    }
    T newest = update;
    if (ending != null) {
      handedOver.complete(true);
      ending.run();
    } else if (newest != null && call.isReady() && hasRoom(newest)) {
      update = null;
      call.onNext(newest);
    }
  }

  private boolean hasRoom(T message) {
    return slot.isEmpty() || slot.get().tryHold(caller, message.getSerializedSize(), this::flush);
  }

  private synchronized void closed() {
    required.clear();
    update = null;
    handedOver.complete(true);
    slot.ifPresent(Outbox.Slot::release);
  }
}
