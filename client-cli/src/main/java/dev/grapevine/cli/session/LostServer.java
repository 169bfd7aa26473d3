package dev.grapevine.cli.session;

import com.google.common.base.Throwables;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.StopReason;
import io.grpc.Status;
import java.util.Objects;
import java.util.Set;

/** What a command makes of a server that goes away during a call. */
public final class LostServer {
  /** A proxy reports the end of the server behind it as a reset stream. */
  private static final Set<Status.Code> BROKEN_STREAM =
      Set.of(Status.Code.CANCELLED, Status.Code.INTERNAL, Status.Code.UNKNOWN);

  private LostServer() {}

  /** Whether the server went away, as opposed to refusing the request. */
  public static boolean caused(GrapevineException failure) {
    return failure.code() == Status.Code.UNAVAILABLE
        || failure.reason() == ErrorReason.ERROR_REASON_UNSPECIFIED
            && BROKEN_STREAM.contains(failure.code());
  }

  /** An answer of a solve that will send no more. Its bounds hold, as those of every answer do. */
  public static Result last(Result answer) {
    return answer.toBuilder().setStopReason(StopReason.STOP_REASON_SERVER_LOST).build();
  }

  /** Says what happened, and then what the user is left with. */
  public static CommandException failure(GrapevineException cause, String outcome) {
    return CommandException.failed("lost the server (" + detail(cause) + "); " + outcome);
  }

  /** What the network or the server said. */
  public static String detail(GrapevineException failure) {
    String root = Throwables.getRootCause(failure).getMessage();
    return Text.shorten(
        Objects.requireNonNullElse(root, String.valueOf(failure.getMessage())), 120);
  }
}
