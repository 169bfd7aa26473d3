package dev.grapevine.server.internal.errors;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Any;
import com.google.rpc.ErrorInfo;
import dev.grapevine.v1.ErrorReason;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;

/** The one place where a reason gets its status code and its trailers. */
public final class Statuses {
  /** The trailer that holds an {@link ErrorReason} without its prefix. */
  public static final Metadata.Key<String> REASON =
      Metadata.Key.of("grapevine-reason", Metadata.ASCII_STRING_MARSHALLER);

  private static final Metadata.Key<String> FIELD =
      Metadata.Key.of("grapevine-field", Metadata.ASCII_STRING_MARSHALLER);

  /** Clients drop trailers past 8 KiB, and a message travels twice, at up to 3 + 4/3 its size. */
  private static final int MESSAGE_BYTES = 1400;

  private static final int FIELD_BYTES = 100;

  private Statuses() {}

  /** A reason as trailers and logs spell it. */
  public static String name(ErrorReason reason) {
    return reason.name().substring("ERROR_REASON_".length());
  }

  static StatusRuntimeException of(ErrorReason reason, String field, String message) {
    String name = name(reason);
    ErrorInfo.Builder info = ErrorInfo.newBuilder().setDomain("grapevine.dev").setReason(name);
    Metadata trailers = new Metadata();
    trailers.put(REASON, name);
    if (!field.isEmpty()) {
      String shortField = shorten(field, FIELD_BYTES);
      info.putMetadata("field", shortField);
      trailers.put(FIELD, shortField.replaceAll("[^!-~]", "?"));
    }
    return StatusProto.toStatusRuntimeException(
        com.google.rpc.Status.newBuilder()
            .setCode(code(reason).value())
            .setMessage(shorten(message, MESSAGE_BYTES))
            .addDetails(Any.pack(info.build()))
            .build(),
        trailers);
  }

  private static String shorten(String text, int most) {
    byte[] bytes = text.getBytes(UTF_8);
    return bytes.length <= most ? text : new String(bytes, 0, most, UTF_8) + "...";
  }

  private static Status.Code code(ErrorReason reason) {
    return switch (reason) {
      case ERROR_REASON_INVALID_PARAMETER,
          ERROR_REASON_INVALID_FILE,
          ERROR_REASON_UNKNOWN_NODE,
          ERROR_REASON_INFEASIBLE ->
          Status.Code.INVALID_ARGUMENT;
      case ERROR_REASON_UNKNOWN_FAMILY,
          ERROR_REASON_FILE_NOT_FOUND,
          ERROR_REASON_GRAPH_NOT_FOUND,
          ERROR_REASON_JOB_NOT_FOUND ->
          Status.Code.NOT_FOUND;
      case ERROR_REASON_ALREADY_EXISTS -> Status.Code.ALREADY_EXISTS;
      case ERROR_REASON_QUEUE_FULL,
          ERROR_REASON_OUT_OF_MEMORY,
          ERROR_REASON_DISK_FULL,
          ERROR_REASON_QUOTA_EXCEEDED ->
          Status.Code.RESOURCE_EXHAUSTED;
      case ERROR_REASON_DAMAGED_DATA -> Status.Code.DATA_LOSS;
      case ERROR_REASON_NEWER_FORMAT, ERROR_REASON_NEEDS_SERVER, ERROR_REASON_WRONG_JOB_STATE ->
          Status.Code.FAILED_PRECONDITION;
      case ERROR_REASON_PERMISSION_DENIED -> Status.Code.PERMISSION_DENIED;
      case ERROR_REASON_TIMED_OUT -> Status.Code.DEADLINE_EXCEEDED;
      case ERROR_REASON_UNAUTHENTICATED -> Status.Code.UNAUTHENTICATED;
      case ERROR_REASON_UNAVAILABLE -> Status.Code.UNAVAILABLE;
      case ERROR_REASON_PLUGIN_FAILED,
          ERROR_REASON_INTERNAL,
          ERROR_REASON_STORAGE_FAILED,
          ERROR_REASON_UNSPECIFIED,
          UNRECOGNIZED ->
          Status.Code.INTERNAL;
    };
  }
}
