package dev.grapevine.server.internal.network;

import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.GraphServiceGrpc;
import dev.grapevine.v1.JobServiceGrpc;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallExecutorSupplier;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the calls that wait for the disk threads of their own. gRPC delivers a cancellation on the
 * server's executor, so a few such calls there would keep every cancelled solve running.
 *
 * @param cancellations for {@code CancelJob}, which writes too but must not wait behind the others
 */
record DiskCalls(Executor threads, Executor cancellations) implements ServerCallExecutorSupplier {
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

  @Override
  public <I, O> @Nullable Executor getExecutor(ServerCall<I, O> call, Metadata headers) {
    String method = call.getMethodDescriptor().getFullMethodName();
    if (method.equals(JobServiceGrpc.getCancelJobMethod().getFullMethodName())) {
      return cancellations;
    }
    return METHODS.contains(method) ? threads : null;
  }
}
