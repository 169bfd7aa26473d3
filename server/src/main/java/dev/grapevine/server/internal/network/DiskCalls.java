package dev.grapevine.server.internal.network;

import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.scheduling.Daemons;
import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.GraphServiceGrpc;
import dev.grapevine.v1.JobServiceGrpc;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallExecutorSupplier;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the calls that wait for the disk threads of their own. gRPC delivers a cancellation on the
 * server's executor, so a few such calls there would keep every cancelled solve running. Each
 * client has its own, so it waits behind no other's calls, and {@code CancelJob} waits behind none
 * at all.
 */
final class DiskCalls implements ServerCallExecutorSupplier {
  private static final int THREADS = 8;
  private static final int THREADS_OF_NAMED = 2;

  private static final Set<String> METHODS =
      Stream.of(
              FileServiceGrpc.getUploadFileMethod(),
              GraphServiceGrpc.getListGraphsMethod(),
              GraphServiceGrpc.getDeleteGraphMethod(),
              JobServiceGrpc.getSubmitJobMethod(),
              JobServiceGrpc.getListJobsMethod(),
              JobServiceGrpc.getGetJobMethod(),
              JobServiceGrpc.getWatchJobMethod(),
              JobServiceGrpc.getRetryJobMethod(),
              JobServiceGrpc.getDeleteJobMethod(),
              JobServiceGrpc.getReadJobResultMethod())
          .map(MethodDescriptor::getFullMethodName)
          .collect(Collectors.toUnmodifiableSet());

  private final TokenCheck tokens;
  private final Map<Lane, Executor> lanes = new ConcurrentHashMap<>();

  private record Lane(Caller caller, boolean cancels) {}

  DiskCalls(TokenCheck tokens) {
    this.tokens = tokens;
  }

  @Override
  public <I, O> @Nullable Executor getExecutor(ServerCall<I, O> call, Metadata headers) {
    String method = call.getMethodDescriptor().getFullMethodName();
    boolean cancels = method.equals(JobServiceGrpc.getCancelJobMethod().getFullMethodName());
    return tokens
        .identify(headers)
        .filter(caller -> cancels || METHODS.contains(method))
        .map(caller -> lanes.computeIfAbsent(new Lane(caller, cancels), DiskCalls::threads))
        .orElse(null);
  }

  /** They end when idle, so nothing has to stop them. */
  private static Executor threads(Lane lane) {
    int count = lane.caller().isNamed() ? THREADS_OF_NAMED : THREADS;
    ThreadPoolExecutor threads =
        new ThreadPoolExecutor(
            count, count, 5, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Daemons.named("disk"));
    threads.allowCoreThreadTimeOut(true);
    return threads;
  }
}
