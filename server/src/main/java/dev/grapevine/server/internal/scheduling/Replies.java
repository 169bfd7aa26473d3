package dev.grapevine.server.internal.scheduling;

import dev.grapevine.server.internal.errors.Failure;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * The messages of one call. gRPC would buffer without bound for a slow reader, so an update waits
 * here until the client is ready, and a newer one replaces it. No method blocks.
 */
public final class Replies<T> {
  private final ServerCallStreamObserver<T> call;
  private final Cancellation cancellation = new Cancellation();
  private @Nullable T pending;
  private boolean ended;

  /** Takes over a call. It must be made before the service method returns. */
  public Replies(StreamObserver<T> observer) {
    call = (ServerCallStreamObserver<T>) observer;
    call.setOnCancelHandler(cancellation::cancel);
    call.setOnReadyHandler(this::flush);
  }

  /** Answers a call that takes no time to speak of, on the calling thread. */
  public static <T> void answer(StreamObserver<T> observer, Callable<T> answer) {
    Replies<T> replies = new Replies<>(observer);
    try {
      replies.finish(answer.call());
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
    pending = message;
    flush();
  }

  /** Sends a message that must arrive. A call may have only a few of these. */
  public synchronized void send(T message) {
    pending = null;
    if (!ended) {
      call.onNext(message);
    }
  }

  /** Sends the last message. */
  public synchronized void finish(T message) {
    send(message);
    if (!ended) {
      ended = true;
      call.onCompleted();
    }
  }

  /** Ends the call with an error, after the newest update. */
  public synchronized void fail(Throwable thrown) {
    if (pending != null) {
      send(pending);
    }
    if (!ended) {
      ended = true;
      call.onError(Failure.from(thrown).toStatus());
    }
  }

  private synchronized void flush() {
    if (pending != null && call.isReady()) {
      send(pending);
    }
  }
}
