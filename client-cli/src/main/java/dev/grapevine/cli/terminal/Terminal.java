package dev.grapevine.cli.terminal;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The standard streams, in UTF-8 whatever the locale. Results go to standard output; progress and
 * errors go to standard error.
 */
public final class Terminal {
  private static final String CLEAR_LINE = "\r\033[K";
  private static final String LINE_UP = "\033[A";

  private final InputStream in;
  private final OutputStream rawOut;
  private final PrintWriter out;
  private final PrintWriter err;
  private final int width;
  private int statusLines;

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

  /** Replaces what shows progress with one line. The next output removes it. */
  public void status(String line) {
    status(List.of(line));
  }

  /** Each line is cut to the width, since one that wraps could not be removed. */
  public synchronized void status(List<String> lines) {
    if (isLive()) {
      err.print(
          lines.stream()
              .map(line -> Text.shorten(Text.printable(line), width - 1))
              .collect(Collectors.joining("\n", erasure(), "")));
      err.flush();
      statusLines = lines.size();
    }
  }

  /** Prints a line of text, which may hold anything, to standard output. */
  public void print(String line) {
    out().println(Text.printable(line));
  }

  /** Prints an error or a warning. */
  public synchronized void complain(String message) {
    out().flush();
    err.println("grapevine: " + Text.printable(message));
  }

  /** Flushes standard output, and fails if any of it was lost. */
  public void flush() {
    if (out().checkError()) {
      throw CommandException.failed("cannot write to standard output");
    }
  }

  private synchronized void clearStatus() {
    if (statusLines > 0) {
      err.print(erasure());
      err.flush();
      statusLines = 0;
    }
  }

  private String erasure() {
    return CLEAR_LINE + (LINE_UP + CLEAR_LINE).repeat(Math.max(0, statusLines - 1));
  }
}
