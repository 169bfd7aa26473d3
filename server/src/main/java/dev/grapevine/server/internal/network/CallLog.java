package dev.grapevine.server.internal.network;

import com.google.protobuf.Descriptors;
import com.google.protobuf.Message;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Statuses;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.problems.RequestSummary;
import dev.grapevine.v1.DeleteGraphRequest;
import dev.grapevine.v1.DescribeGraphRequest;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.EvaluateResponse;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.ListArcsRequest;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.ReadGraphRequest;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SolveResponse;
import dev.grapevine.v1.SubmitJobRequest;
import dev.grapevine.v1.SubmitJobResponse;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes one line when a call ends. It holds no header, and a client's own text only short and
 * quoted.
 */
final class CallLog implements ServerInterceptor {
  private static final Logger LOG = LoggerFactory.getLogger(CallLog.class);

  private final TokenCheck tokens;
  private final Consumer<Entry> listener;

  /** How a call went. The result is the last that it sent, if any. */
  record Entry(String method, Status.Code status, Duration time, Optional<Result> result) {}

  CallLog(TokenCheck tokens, Consumer<Entry> listener) {
    this.tokens = tokens;
    this.listener = listener;
  }

  @Override
  public <I, O> ServerCall.Listener<I> interceptCall(
      ServerCall<I, O> call, Metadata headers, ServerCallHandler<I, O> next) {
    Logged<I, O> logged = new Logged<>(call, tokens.identify(headers).orElse(Caller.UNNAMED));
    return new SimpleForwardingServerCallListener<>(next.startCall(logged, headers)) {
      @Override
      public void onMessage(I request) {
        logged.subject = subjectOf(request);
        super.onMessage(request);
      }

      @Override
      public void onCancel() {
        Deadline deadline = Context.current().getDeadline();
        boolean late = deadline != null && deadline.isExpired();
        logged.end(late ? Status.Code.DEADLINE_EXCEEDED : Status.Code.CANCELLED, null);
        super.onCancel();
      }
    };
  }

  private final class Logged<I, O> extends SimpleForwardingServerCall<I, O> {
    private final long start = System.nanoTime();
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile Optional<Result> result = Optional.empty();
    private final String client;
    private volatile String subject = "";
    private volatile String job = "";

    Logged(ServerCall<I, O> call, Caller caller) {
      super(call);
      client = caller.isNamed() ? " client=" + caller.name() : "";
    }

    @Override
    public void sendMessage(O message) {
      if (message instanceof SolveResponse solve && solve.hasResult()) {
        result = Optional.of(solve.getResult());
      } else if (message instanceof EvaluateResponse evaluate) {
        result = Optional.of(evaluate.getResult());
      } else if (message instanceof SubmitJobResponse submit) {
        job = " job=" + submit.getJob().getId();
      }
      super.sendMessage(message);
    }

    @Override
    public void close(Status status, Metadata trailers) {
      end(status.getCode(), trailers.get(Statuses.REASON));
      super.close(status, trailers);
    }

    void end(Status.Code status, @Nullable String reason) {
      if (ended.getAndSet(true)) {
        return;
      }
      String method = String.valueOf(getMethodDescriptor().getBareMethodName());
      Duration time = Duration.ofNanos(System.nanoTime() - start);
      listener.accept(new Entry(method, status, time, result));
      LOG.info(
          "method={} status={}{} millis={} peer={}{}{}{}{}",
          method,
          status,
          reason == null ? "" : " reason=" + reason,
          time.toMillis(),
          getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR) instanceof InetSocketAddress peer
              ? ListeningServer.hostAndPort(peer)
              : "unknown",
          client,
          job,
          result.map(CallLog::describe).orElse(""),
          subject);
    }
  }

  /** What a request is about. */
  private static String subjectOf(Object request) {
    if (request instanceof SolveRequest solve) {
      return describe(solve.getProblem());
    } else if (request instanceof EvaluateRequest evaluate) {
      return describe(evaluate.getProblem());
    } else if (request instanceof SubmitJobRequest submit) {
      return describe(submit.getProblem());
    } else if (request instanceof DescribeGraphRequest described) {
      return describe(described.getGraph());
    } else if (request instanceof ListArcsRequest arcs) {
      return describe(arcs.getGraph());
    } else if (request instanceof ReadGraphRequest read) {
      return describe(read.getGraph());
    } else if (request instanceof ImportGraphRequest stored) {
      return describe(stored.getGraph()) + " name=" + Wording.quote(stored.getName());
    } else if (request instanceof DeleteGraphRequest deleted) {
      return " name=" + Wording.quote(deleted.getName());
    }
    // Every call about one job has this field.
    Descriptors.FieldDescriptor id =
        ((Message) request).getDescriptorForType().findFieldByName("id");
    return id == null ? "" : " id=" + Wording.quote(((Message) request).getField(id).toString());
  }

  private static String describe(Problem problem) {
    return describe(problem.getGraph())
        + " asks="
        + Wording.quote(
            problem.getFamily() + " " + RequestSummary.line(RequestSummary.parameters(problem)));
  }

  private static String describe(Graph graph) {
    return " graph=" + Wording.quote(RequestSummary.graph(graph));
  }

  private static String describe(Result result) {
    return " family="
        + result.getFamily()
        + " algorithm="
        + result.getAlgorithm()
        + " stop="
        + stopOf(result)
        + (result.hasCertifiedRatio()
            ? String.format(Locale.ROOT, " ratio=%.3f", result.getCertifiedRatio())
            : "")
        + " samples="
        + result.getStats().getSamples()
        + " cached="
        + result.getStats().getCachedSamples();
  }

  /** A call that ends with no stop reason was cut short. */
  static String stopOf(Result result) {
    return result.getStopReasonValue() == 0
        ? "NONE"
        : result.getStopReason().name().substring("STOP_REASON_".length());
  }
}
