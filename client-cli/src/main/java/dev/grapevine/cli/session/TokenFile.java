package dev.grapevine.cli.session;

import dev.grapevine.cli.terminal.CommandException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A file of bearer tokens: one a line, with blank lines and lines that start with # skipped. */
public final class TokenFile {
  private TokenFile() {}

  /** The tokens, of which there is at least one. */
  public static List<String> read(Path file) {
    try {
      List<String> tokens =
          Files.readString(file)
              .replace("\ufeff", "")
              .lines()
              .map(String::strip)
              .filter(line -> !line.isEmpty() && !line.startsWith("#"))
              .toList();
      if (tokens.isEmpty()) {
        throw CommandException.badInput(file + " holds no token");
      }
      return tokens;
    } catch (CharacterCodingException e) {
      throw CommandException.badInput(file + " is not plain text; save it as ASCII or UTF-8");
    } catch (IOException e) {
      throw CommandException.unreadable(file, e);
    }
  }
}
