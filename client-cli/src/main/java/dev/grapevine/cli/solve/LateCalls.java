package dev.grapevine.cli.solve;

import dev.grapevine.cli.session.CtrlC;
import dev.grapevine.cli.session.LostServer;
import dev.grapevine.client.GrapevineException;
import io.grpc.Context;
import io.grpc.Deadline;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Calls to the server after the answer has come, none of which may cost it. After Ctrl-C the
 * process has only some seconds left, so they then get deadlines that leave time to write the
 * files.
 */
final class LateCalls {
  private final CtrlC ctrlC;
  private @Nullable Deadline pressed;
  private boolean serverLost;

  LateCalls(CtrlC ctrlC, boolean serverLost) {
    this.ctrlC = ctrlC;
    this.serverLost = serverLost;
    noticeCtrlC();
  }

  /**
   * Runs the calls, or else tells {@code failed} why not.
   *
   * @param afterCtrlC how long after Ctrl-C they must have ended
   */
  <T> Optional<T> attempt(Duration afterCtrlC, Supplier<T> calls, Consumer<String> failed) {
    noticeCtrlC();
    if (serverLost) {
      failed.accept("the server was lost");
      return Optional.empty();
    }
    try {
      return Optional.of(
          pressed == null
              ? calls.get()
              : before(pressed.offset(afterCtrlC.toMillis(), TimeUnit.MILLISECONDS), calls));
    } catch (GrapevineException e) {
      noticeCtrlC();
      serverLost = pressed == null && LostServer.caused(e);
      failed.accept(
          pressed != null
              ? "Ctrl-C left no time for it"
              : serverLost ? "the server was lost" : String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  private void noticeCtrlC() {
    if (ctrlC.wasPressed()) {
      ctrlC.acknowledge();
      pressed = pressed == null ? Deadline.after(0, TimeUnit.SECONDS) : pressed;
    }
  }

  private static <T> T before(Deadline deadline, Supplier<T> calls) {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    try (Context.CancellableContext limited = Context.current().withDeadline(deadline, timer)) {
      Context outer = limited.attach();
      try {
        return calls.get();
      } finally {
        limited.detach(outer);
      }
    } finally {
      timer.shutdownNow();
    }
  }
}
