package dev.grapevine.server.internal.network;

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
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * Holds back the refusals of a named client that was refused a moment ago. A client that tries
 * again at once would otherwise keep the cores busy with nothing but refusing it.
 */
final class SlowRefusals implements ServerInterceptor {
  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Executor later =
      CompletableFuture.delayedExecutor(PAUSE_NANOS, TimeUnit.NANOSECONDS, Runnable::run);
  private final Map<Caller, Long> lastRefused = new ConcurrentHashMap<>();

  @Override
  public <I, O> ServerCall.Listener<I> interceptCall(
      ServerCall<I, O> call, Metadata headers, ServerCallHandler<I, O> next) {
    Caller caller = Caller.current();
    ServerCall<I, O> slowed =
        new SimpleForwardingServerCall<>(call) {
          @Override
          public void close(Status status, Metadata trailers) {
            if (status.getCode() == Status.Code.RESOURCE_EXHAUSTED && isRefusedAgain(caller)) {
              later.execute(() -> call.close(status, trailers));
            } else {
              call.close(status, trailers);
            }
          }
        };
    return next.startCall(caller.isNamed() ? slowed : call, headers);
  }

  private boolean isRefusedAgain(Caller caller) {
    long now = System.nanoTime();
    Long before = lastRefused.put(caller, now);
    return before != null && now - before < 2 * PAUSE_NANOS;
  }
}
