package dev.grapevine.cli.terminal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** A failure whose message already names the cause and the cure. */
public final class CommandException extends RuntimeException {
  private final boolean badInput;

  private CommandException(String message, boolean badInput) {
    super(message);
    this.badInput = badInput;
  }

  /** The user's options or files are at fault. */
  public static CommandException badInput(String message) {
    return new CommandException(message, true);
  }

  /** Something else is at fault. */
  public static CommandException failed(String message) {
    return new CommandException(message, false);
  }

  /** A file that the user named cannot be read. */
  public static CommandException unreadable(Object file, IOException cause) {
    return badInput("cannot read " + file + ": " + reason(cause));
  }

  /** An output cannot be written. */
  public static CommandException unwritable(Object file, IOException cause) {
    return failed("cannot write " + file + ": " + reason(cause));
  }

  public boolean isBadInput() {
    return badInput;
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        cause instanceof FileSystemException system ? system.getReason() : cause.getMessage());
  }
}
