package dev.grapevine.client;

import dev.grapevine.v1.ErrorReason;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusException;
import java.util.Arrays;
import java.util.Objects;

/** A failed call. The message names the cause and the cure; programs should read the reason. */
public final class GrapevineException extends RuntimeException {
  private static final Metadata.Key<String> REASON =
      Metadata.Key.of("grapevine-reason", Metadata.ASCII_STRING_MARSHALLER);
  private static final Metadata.Key<String> FIELD =
      Metadata.Key.of("grapevine-field", Metadata.ASCII_STRING_MARSHALLER);

  private final Status.Code code;
  private final ErrorReason reason;
  private final String field;

  GrapevineException(StatusException failure) {
    super(describe(failure.getStatus()), failure.getCause());
    Metadata trailers = Objects.requireNonNullElseGet(failure.getTrailers(), Metadata::new);
    String name = "ERROR_REASON_" + trailers.get(REASON);
    this.code = failure.getStatus().getCode();
    this.field = Objects.requireNonNullElse(trailers.get(FIELD), "");
    this.reason =
        Arrays.stream(ErrorReason.values())
            .filter(known -> known.name().equals(name))
            .findFirst()
            .orElse(ErrorReason.ERROR_REASON_UNSPECIFIED);
  }

  /** The gRPC status. */
  public Status.Code code() {
    return code;
  }

  /** Why the server refused; unspecified if the call failed on the way, as in a lost connection. */
  public ErrorReason reason() {
    return reason;
  }

  /** The parameter or request field at fault, or the empty string. */
  public String field() {
    return field;
  }

  private static String describe(Status status) {
    return Objects.requireNonNullElse(status.getDescription(), status.getCode().name());
  }
}
