package dev.grapevine.formats;

import java.util.Optional;

/**
 * Settles how a text file or a workbook is read. Whatever is empty is detected.
 *
 * @param delimiter one character, "tab" or "space"
 * @param header whether the first row names the columns or gives counts
 * @param decimal "." or ","
 * @param sheet of a workbook, by name or by position from 1; or the variable of a MATLAB file
 */
public record TextOptions(
    String encoding, String delimiter, Optional<Boolean> header, String decimal, String sheet) {
  public static final TextOptions DETECT = new TextOptions("", "", Optional.empty(), "", "");
}
