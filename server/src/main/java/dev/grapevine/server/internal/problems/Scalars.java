package dev.grapevine.server.internal.problems;

import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.api.parameter.Range;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.v1.Value;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads the values that need no graph, from their own field of a {@link Value} or from text. */
final class Scalars {
  /** Stricter than {@link Double#parseDouble}, which takes "NaN", "1f" and hexadecimal. */
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++(\\.\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?");

  private Scalars() {}

  static int integer(Parameter<?> parameter, Value value) {
    double number = number(parameter, value);
    if (number != Math.rint(number) || Math.abs(number) > Integer.MAX_VALUE) {
      throw wrong(parameter, "a whole number below 2^31", Wording.number(number));
    }
    return (int) number;
  }

  static double number(Parameter<?> parameter, Value value) {
    return limited(
        parameter,
        value.hasNumber()
            ? value.getNumber()
            : parse(parameter, text(parameter, value, "a number")));
  }

  /** Takes "3..8", "3.." with no most, "..8" from the least allowed, and "3" for exactly 3. */
  static Range range(Parameter<?> parameter, Value value) {
    double least;
    double most;
    if (value.hasRange()) {
      least = value.getRange().getLeast();
      most = value.getRange().hasMost() ? value.getRange().getMost() : Double.POSITIVE_INFINITY;
    } else if (value.hasNumber()) {
      least = value.getNumber();
      most = least;
    } else {
      String[] ends = text(parameter, value, "a range such as 3..8").split("\\.\\.", 2);
      boolean open = ends.length == 2;
      least =
          open && ends[0].isBlank() ? Math.max(0, parameter.minimum()) : parse(parameter, ends[0]);
      most =
          open && ends[1].isBlank()
              ? Double.POSITIVE_INFINITY
              : parse(parameter, ends[ends.length - 1]);
    }
    if (limited(parameter, least)
        > (most == Double.POSITIVE_INFINITY ? most : limited(parameter, most))) {
      throw Failure.invalid(
          parameter.name(),
          "%s has its least, %s, above its most, %s; write it as LEAST..MOST",
          flagOf(parameter.name()),
          Wording.number(least),
          Wording.number(most));
    }
    return new Range(least, most);
  }

  static String choice(Parameter<?> parameter, Value value) {
    String text = text(parameter, value, "one of " + String.join(", ", parameter.choices()));
    return parameter.choices().stream()
        .filter(text.strip()::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                Failure.invalid(
                    parameter.name(),
                    "%s cannot be %s; %s",
                    flagOf(parameter.name()),
                    Wording.quote(text),
                    Wording.suggest(text, parameter.choices())));
  }

  static boolean flag(Parameter<?> parameter, Value value) {
    if (value.hasFlag()) {
      return value.getFlag();
    }
    String text = text(parameter, value, "true or false").strip();
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw wrong(parameter, "true or false", Wording.quote(text));
    }
    return Boolean.parseBoolean(text);
  }

  /** The value as text. A number will do, as for a column that is named by its position. */
  static String text(Parameter<?> parameter, Value value, String expected) {
    if (value.hasNumber()) {
      return Wording.number(value.getNumber());
    }
    if (!value.hasText()) {
      throw wrongKind(parameter, expected, value);
    }
    return value.getText();
  }

  static Failure wrongKind(Parameter<?> parameter, String expected, Value value) {
    return wrong(
        parameter,
        expected,
        value.getKindCase() == Value.KindCase.KIND_NOT_SET
            ? "empty"
            : "a Value." + value.getKindCase().name().toLowerCase(Locale.ROOT));
  }

  /** A parameter as the command line spells it. */
  static String flagOf(String name) {
    return (name.length() == 1 ? "-" : "--") + name;
  }

  private static double parse(Parameter<?> parameter, String text) {
    if (!NUMBER.matcher(text.strip()).matches()) {
      boolean range = parameter.kind() == Parameter.Kind.RANGE;
      throw wrong(parameter, range ? "a range such as 3..8" : "a number", Wording.quote(text));
    }
    return Double.parseDouble(text);
  }

  private static double limited(Parameter<?> parameter, double number) {
    if (!Double.isFinite(number)) {
      throw wrong(parameter, "a finite number", Wording.number(number));
    }
    if (number < parameter.minimum()) {
      throw wrong(
          parameter, "at least " + Wording.number(parameter.minimum()), Wording.number(number));
    }
    if (number > parameter.maximum()) {
      throw wrong(
          parameter, "at most " + Wording.number(parameter.maximum()), Wording.number(number));
    }
    return number;
  }

  private static Failure wrong(Parameter<?> parameter, String expected, String given) {
    return Failure.invalid(
        parameter.name(), "%s must be %s, not %s", flagOf(parameter.name()), expected, given);
  }
}
