package dev.grapevine.cli.terminal;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/**
 * The standard streams, in UTF-8 whatever the locale. Results go to standard output; progress and
 * errors go to standard error.
 */
public final class Terminal {
  private static final String CLEAR_LINE = "\r\033[K";

  private final InputStream in;
  private final OutputStream rawOut;
  private final PrintWriter out;
  private final PrintWriter err;
  private final int width;
  private boolean statusShown;

  /** {@code width} is the number of columns of standard error, or 0 if it is no terminal. */
  public Terminal(InputStream in, OutputStream out, OutputStream err, int width) {
    this.in = in;
    this.rawOut = out;
    this.out = new PrintWriter(out, false, StandardCharsets.UTF_8);
    this.err = new PrintWriter(err, true, StandardCharsets.UTF_8);
    this.width = width;
  }

  /** Java cannot ask about standard error, so the launcher does. */
  public static int widthOfStandardError() {
    return Integer.getInteger("grapevine.terminal.width", 0);
  }

  public InputStream in() {
    return in;
  }

  public PrintWriter out() {
    clearStatus();
    return out;
  }

  /** Standard output, for bulk data. */
  public OutputStream rawOut() {
    return rawOut;
  }

  public PrintWriter err() {
    clearStatus();
    return err;
  }

  /** Whether a person watches standard error. */
  public boolean isLive() {
    return width > 0;
  }

  /** Replaces the one line that shows progress. The next output removes it. */
  public void status(String line) {
    if (isLive()) {
      err.print(CLEAR_LINE + Text.shorten(Text.printable(line), width - 1));
      err.flush();
      statusShown = true;
    }
  }

  /** Prints a line of text, which may hold anything, to standard output. */
  public void print(String line) {
    out().println(Text.printable(line));
  }

  /** Prints an error or a warning. */
  public void complain(String message) {
    out().flush();
    err.println("grapevine: " + Text.printable(message));
  }

  /** Flushes standard output, and fails if any of it was lost. */
  public void flush() {
    if (out().checkError()) {
      throw CommandException.failed("cannot write to standard output");
    }
  }

  private void clearStatus() {
    if (statusShown) {
      statusShown = false;
      err.print(CLEAR_LINE);
      err.flush();
    }
  }
}
