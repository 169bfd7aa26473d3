package dev.grapevine.server.internal.errors;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_DISK_FULL;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_INTERNAL;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_INVALID_PARAMETER;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_OUT_OF_MEMORY;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_STORAGE_FAILED;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNAVAILABLE;

import dev.grapevine.api.InputException;
import dev.grapevine.v1.ErrorReason;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Why a request failed, in the words that its client gets. */
public final class Failure extends RuntimeException {
  private static final Logger LOG = LoggerFactory.getLogger(Failure.class);

  /** The JDK has no exception type for a full disk, only the operating system's words. */
  private static final Pattern DISK_FULL =
      Pattern.compile("No space left|quota exceeded|not enough space|File too large");

  private final ErrorReason reason;
  private final String field;
  private final boolean crowdedOut;

  private Failure(ErrorReason reason, String field, String message, boolean crowdedOut) {
    super(message, null, false, false);
    this.reason = reason;
    this.field = field;
    this.crowdedOut = crowdedOut;
  }

  /** A failure with a message as for {@link String#format}. */
  public static Failure of(ErrorReason reason, String format, @Nullable Object... values) {
    return new Failure(reason, "", String.format(Locale.ROOT, format, values), false);
  }

  /** A lack of memory that the request would not have met alone. */
  public static Failure crowdedOut(String message) {
    return new Failure(ERROR_REASON_OUT_OF_MEMORY, "", message, true);
  }

  /** A parameter or option that is missing, unknown or out of range. */
  public static Failure invalid(String field, String format, @Nullable Object... values) {
    return of(ERROR_REASON_INVALID_PARAMETER, format, values).at(field);
  }

  /** Explains anything that was thrown, and logs what is the server's own fault. */
  public static Failure from(Throwable thrown) {
    if (thrown instanceof Failure failure) {
      return failure;
    }
    if (thrown instanceof InputException input) {
      ErrorReason reason = ErrorReason.valueOf("ERROR_REASON_" + input.reason().name());
      return of(reason, "%s", input.getMessage()).at(input.field());
    }
    if (thrown instanceof CancellationException) {
      // A client that cancelled hears nothing more, so whoever reads this did not.
      return shuttingDown();
    }
    if (thrown instanceof OutOfMemoryError) {
      return of(
          ERROR_REASON_OUT_OF_MEMORY,
          "the request does not fit the heap of %,d MiB; raise -Xmx in JAVA_OPTS",
          Runtime.getRuntime().maxMemory() >> 20);
    }
    if ((thrown instanceof UncheckedIOException ? thrown.getCause() : thrown)
        instanceof IOException disk) {
      return ofDisk(disk);
    }
    LOG.error("internal error", thrown);
    return of(ERROR_REASON_INTERNAL, "internal error: %s", thrown);
  }

  /** The refusal of a server that is draining. */
  public static Failure shuttingDown() {
    return of(ERROR_REASON_UNAVAILABLE, "the server is shutting down; try again later");
  }

  /** The refusal to store something for which the disk has no room. */
  public static Failure diskFull() {
    return of(
        ERROR_REASON_DISK_FULL,
        "the server's disk is full, so nothing was stored; delete graphs or jobs, or free some space");
  }

  /** The same failure, blamed on a parameter or request field. */
  public Failure at(String blamed) {
    return new Failure(reason, blamed, getMessage(), crowdedOut);
  }

  /** Whether other requests held the memory that this one lacked. */
  public boolean isCrowdedOut() {
    return crowdedOut;
  }

  public ErrorReason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return Objects.requireNonNull(super.getMessage());
  }

  /** The form that a job keeps. */
  public dev.grapevine.v1.Error toMessage() {
    return dev.grapevine.v1.Error.newBuilder()
        .setReason(reason)
        .setField(field)
        .setMessage(getMessage())
        .build();
  }

  /** The form that ends a call. */
  public StatusRuntimeException toStatus() {
    return Statuses.of(reason, field, getMessage());
  }

  private static Failure ofDisk(IOException disk) {
    String message = String.valueOf(disk.getMessage());
    if (DISK_FULL.matcher(message).find()) {
      return diskFull();
    }
    LOG.warn("storage failed: {}", disk.toString());
    return of(
        ERROR_REASON_STORAGE_FAILED,
        "cannot use the server's files (%s); check GRAPEVINE_DATA_DIR",
        disk instanceof AccessDeniedException ? message + ": permission denied" : disk);
  }
}
