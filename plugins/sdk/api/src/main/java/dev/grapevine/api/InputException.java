package dev.grapevine.api;

import dev.grapevine.api.parameter.Parameter;
import java.util.Locale;

/** The user's input is at fault. The message names the cause and the cure, in a line or two. */
public final class InputException extends RuntimeException {
  /** A stable name for the kind of fault. */
  public enum Reason {
    INVALID_PARAMETER,
    INVALID_FILE,
    UNKNOWN_NODE,
    INFEASIBLE
  }

  private final Reason reason;
  private final String field;

  /** Blames {@code field}: the name of a parameter, an option or {@code graph}. */
  public InputException(Reason reason, String field, String message) {
    super(message);
    this.reason = reason;
    this.field = field;
  }

  /** A value that is missing or makes no sense, with a message as for {@link String#format}. */
  public static InputException invalid(Parameter<?> parameter, String format, Object... values) {
    return new InputException(
        Reason.INVALID_PARAMETER, parameter.name(), String.format(Locale.ROOT, format, values));
  }

  /** A constraint that no selection meets, with a message as for {@link String#format}. */
  public static InputException infeasible(Parameter<?> parameter, String format, Object... values) {
    return new InputException(
        Reason.INFEASIBLE, parameter.name(), String.format(Locale.ROOT, format, values));
  }

  public Reason reason() {
    return reason;
  }

  public String field() {
    return field;
  }
}
