package dev.grapevine.cli.session;

import dev.grapevine.cli.terminal.CommandException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A file of bearer tokens: one a line, alone or after its client's name. Blank lines and lines that
 * start with # are skipped.
 */
public final class TokenFile {
  private TokenFile() {}

  /** The lines, of which there is at least one. */
  public static List<String> read(Path file) {
    List<String> entries = entries(file);
    if (entries.isEmpty()) {
      throw CommandException.badInput(file + " holds no token");
    }
    return entries;
  }

  /** The lines, if any. */
  public static List<String> entries(Path file) {
    try {
      return Files.readString(file)
          .replace("\ufeff", "")
          .lines()
          .map(String::strip)
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .toList();
    } catch (CharacterCodingException e) {
      throw CommandException.badInput(file + " is not plain text; save it as ASCII or UTF-8");
    } catch (IOException e) {
      throw CommandException.unreadable(file, e);
    }
  }

  /** The first token, without its name. */
  static String first(Path file) {
    return read(file).get(0).replaceFirst("^\\S+[ \t]+", "");
  }
}
