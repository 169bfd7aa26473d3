package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.Result;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Option;

/** Shows work as it goes on, on standard error. */
public final class Progress {
  private static final int BAR_WIDTH = 20;
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(2);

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

  public Progress(Terminal terminal) {
    this.terminal = terminal;
  }

  public void loading(double fraction) {
    say(bar(fraction) + " loading the graph");
  }

  /** Shows an answer, after a prefix that tells several solves apart. */
  public void result(String prefix, Result result) {
    if (style == Style.JSON) {
      terminal.err().println(Json.line(result));
      return;
    }
    say(
        prefix
            + bar(result.getCertifiedRatio())
            + (result.hasCertifiedRatio()
                ? " " + Text.percentAtLeast(result.getCertifiedRatio()) + " certified:"
                : "")
            + " value >= "
            + Text.lowerBound(result.getObjective().getLower())
            + (result.hasOptimumUpperBound()
                ? ", optimum <= " + Text.upperBound(result.getOptimumUpperBound())
                : "")
            + ", "
            + Text.count(result.getStats().getSamples(), "sample"));
  }

  /** Shows a line in passing. A log gets one only now and then, and none from a quick command. */
  public void say(String line) {
    if (style != Style.AUTO) {
      return;
    }
    if (terminal.isLive()) {
      terminal.status(line);
    } else if (quietSince.isEmpty()) {
      quietSince = OptionalLong.of(System.nanoTime());
    } else if (System.nanoTime() - quietSince.getAsLong() >= QUIET_NANOS) {
      quietSince = OptionalLong.of(System.nanoTime());
      terminal.err().println(Text.printable(line));
    }
  }

  public static String bar(double fraction) {
    int full = (int) (Math.max(0, Math.min(1, fraction)) * BAR_WIDTH);
    return "[" + "#".repeat(full) + ".".repeat(BAR_WIDTH - full) + "]";
  }
}
