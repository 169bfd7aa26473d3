package dev.grapevine.formats.internal.text;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.api.InputException.Reason;

/**
 * Where a text came from, for its errors.
 *
 * @param field {@link Text#GRAPH}, or the name of the parameter that was given the file
 */
public record Origin(String file, String field) {
  /** The command line's name for one of this input's options, such as "encoding". */
  public String option(String name) {
    if (field.equals(Text.GRAPH)) {
      return "--" + name;
    }
    return name.equals("no-header") ? "--no-" + field + "-header" : "--" + field + "-" + name;
  }

  /** A fault of the whole file. */
  public InputException error(String message, Object... values) {
    return errorAt(0, message, values);
  }

  /** A fault on a line, counted from 1. */
  public InputException errorAt(long line, String message, Object... values) {
    return failure(Reason.INVALID_FILE, line, format(message, values));
  }

  public InputException failure(Reason reason, long line, String message) {
    String place = Phrases.visible(file) + (line > 0 ? ", line " + line : "");
    return new InputException(reason, field, place + ": " + message);
  }

  /** An option whose value makes no sense. */
  public InputException badOption(String name, String value, String expected) {
    return new InputException(
        Reason.INVALID_PARAMETER,
        field,
        format("%s %s must be %s", option(name), quote(value), expected));
  }
}
