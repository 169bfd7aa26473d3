package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.Result;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Shows work as it goes on, on standard error. */
public final class Progress {
  private static final int BAR_WIDTH = 20;
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long IDLE_QUIET_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long TICK_MILLIS = 250;

  /** What there is to say of some work, so many seconds after it began. */
  @FunctionalInterface
  public interface Status {
    List<String> lines(double now);

    /** What the user should not wait to learn. A command gives only its first warning. */
    default Optional<String> warning(double now) {
      return Optional.empty();
    }
  }

  /** How progress is shown. */
  enum Style {
    AUTO,
    JSON,
    NONE
  }

  @Option(
      names = "--progress",
      paramLabel = "auto|json|none",
      order = 510,
      description =
          "On standard error: a live bar (plain lines if it is no terminal), one JSON result a"
              + " line, or nothing.")
  Style style = Style.AUTO;

  private final Terminal terminal;
  private OptionalLong quietSince = OptionalLong.empty();
  private @Nullable Status status;
  private long startedAt;
  private boolean warned;

  public Progress(Terminal terminal) {
    this.terminal = terminal;
  }

  public void loading(double fraction) {
    say(bar(fraction) + " loading the graph");
  }

  /** Runs an evaluation. It sends no updates, so only the time so far can be shown. */
  public <T> T evaluating(String prefix, EvaluateRequest request, Supplier<T> call) {
    return during(new EvaluationStatus(prefix, request), call);
  }

  /** Does some work, and keeps its status fresh even when no update comes. */
  public <T> T during(Status shown, Supplier<T> work) {
    follow(shown);
    Timer ticks = new Timer("progress", true);
    ticks.schedule(
        new TimerTask() {
          @Override
          public void run() {
            refresh(IDLE_QUIET_NANOS);
          }
        },
        0,
        TICK_MILLIS);
    try {
      return work.get();
    } finally {
      ticks.cancel();
      follow(null);
    }
  }

  /** Gives an answer to the status that is being shown. */
  public void result(SolveStatus shown, Result result) {
    if (style == Style.JSON) {
      terminal.err().println(Json.line(result));
    }
    shown.answered(result, seconds());
    refresh(QUIET_NANOS);
  }

  /** Shows a line in passing. */
  public void say(String line) {
    show(List.of(line), QUIET_NANOS);
  }

  /** The time since the present work began. */
  synchronized double seconds() {
    return (System.nanoTime() - startedAt) / 1e9;
  }

  private synchronized void follow(@Nullable Status next) {
    status = next;
    startedAt = System.nanoTime();
  }

  private synchronized void refresh(long quietNanos) {
    if (status == null || style != Style.AUTO) {
      return;
    }
    double now = seconds();
    Optional<String> warning = warned ? Optional.empty() : status.warning(now);
    warned |= warning.isPresent();
    warning.ifPresent(terminal::complain);
    show(status.lines(now), quietNanos);
  }

  /** A log gets a line only now and then, and none from a quick command. */
  private synchronized void show(List<String> lines, long quietNanos) {
    if (style != Style.AUTO) {
      return;
    }
    if (terminal.isLive()) {
      terminal.status(lines);
    } else if (quietSince.isEmpty()) {
      quietSince = OptionalLong.of(System.nanoTime());
    } else if (System.nanoTime() - quietSince.getAsLong() >= quietNanos) {
      quietSince = OptionalLong.of(System.nanoTime());
      terminal.err().println(Text.printable(String.join("; ", lines)));
    }
  }

  public static String bar(double fraction) {
    int full = (int) (Math.max(0, Math.min(1, fraction)) * BAR_WIDTH);
    return "[" + "#".repeat(full) + ".".repeat(BAR_WIDTH - full) + "]";
  }
}
