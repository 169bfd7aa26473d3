package dev.grapevine.server.internal.network;

import com.google.common.primitives.Longs;
import dev.grapevine.server.internal.clients.Caller;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Holds back a named client's refusals beyond twenty a second. A client that tries again at once
 * would otherwise keep the cores busy with nothing but refusing it.
 */
final class SlowRefusals implements ServerInterceptor {
  private static final long SPACING_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final long BURST_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long LONGEST_HOLD_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** For each client, when the refusals so far would be over if they were evenly spaced. */
  private final Map<Caller, Long> busyUntil = new ConcurrentHashMap<>();

  @Override
  public <I, O> ServerCall.Listener<I> interceptCall(
      ServerCall<I, O> call, Metadata headers, ServerCallHandler<I, O> next) {
    Caller caller = Caller.current();
    ServerCall<I, O> slowed =
        new SimpleForwardingServerCall<>(call) {
          @Override
          public void close(Status status, Metadata trailers) {
            long hold = status.getCode() == Status.Code.RESOURCE_EXHAUSTED ? holdNanos(caller) : 0;
            if (hold > 0) {
              CompletableFuture.delayedExecutor(hold, TimeUnit.NANOSECONDS, Runnable::run)
                  .execute(() -> call.close(status, trailers));
            } else {
              call.close(status, trailers);
            }
          }
        };
    return next.startCall(caller.isNamed() ? slowed : call, headers);
  }

  private long holdNanos(Caller caller) {
    long now = System.nanoTime();
    long until =
        busyUntil.merge(
            caller,
            now + SPACING_NANOS,
            (before, first) ->
                first + Longs.constrainToRange(before - now, 0, BURST_NANOS + LONGEST_HOLD_NANOS));
    return until - now - BURST_NANOS;
  }
}
