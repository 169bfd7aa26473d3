package dev.grapevine.formats;

import java.util.Optional;

/**
 * Settles how a text file is read. Whatever is empty is detected.
 *
 * @param delimiter one character, "tab" or "space"
 * @param header whether the first row names the columns or gives counts
 * @param decimal "." or ","
 */
public record TextOptions(
    String encoding, String delimiter, Optional<Boolean> header, String decimal) {
  public static final TextOptions DETECT = new TextOptions("", "", Optional.empty(), "");
}
