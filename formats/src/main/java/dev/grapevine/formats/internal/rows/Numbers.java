package dev.grapevine.formats.internal.rows;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Phrases;
import dev.grapevine.formats.internal.text.Text;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads numbers as people write them: with a decimal point or comma, thousands marks, an exponent
 * or a percent sign. Only a form such as 1,234 needs the rest of the file, or an option, to settle.
 */
public final class Numbers {
  private static final char UNKNOWN = '?';
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", "\\n", "-");

  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A|NAME\\?|(DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR)!)");
  private static final Pattern POINTED = Pattern.compile("(\\d+)\\.0+");

  private final Origin origin;
  private final char mark;
  private final boolean given;

  private Numbers(Origin origin, char mark, boolean given) {
    this.origin = origin;
    this.mark = mark;
    this.given = given;
  }

  /** Takes the decimal mark from the option, or else from the cells that leave no doubt. */
  public static Numbers detect(Sheet sheet, Columns columns, List<Integer> numeric) {
    Text text = sheet.text();
    String option = text.options().decimal();
    if (option.equals(".") || option.equals(",")) {
      return new Numbers(text.origin(), option.charAt(0), true);
    } else if (!option.isEmpty()) {
      throw text.origin().badOption("decimal", option, "'.' or ','");
    }
    boolean points = false;
    boolean commas = false;
    boolean doubtfulCommas = false;
    for (Row row : columns.body()) {
      for (int column : numeric) {
        String cell = row.cell(column);
        boolean byPoint = !Double.isNaN(read(cell, '.'));
        boolean byComma = !Double.isNaN(read(cell, ','));
        points |= byPoint && !byComma;
        commas |= byComma && !byPoint;
        doubtfulCommas |= byPoint && byComma && cell.indexOf(',') >= 0;
      }
    }
    if (commas) {
      text.note("Commas in numbers were read as decimal marks.");
      return new Numbers(text.origin(), points ? UNKNOWN : ',', false);
    }
    // Those who separate cells by semicolons mostly write a thousand as 1.000.
    boolean semicolons = sheet.splitter().delimiter() == ';' && !numeric.isEmpty();
    boolean sure = points || !(semicolons || doubtfulCommas);
    return new Numbers(text.origin(), sure ? '.' : UNKNOWN, false);
  }

  /** Whether 1.234 is a little over one. */
  public boolean hasDecimalPoint() {
    return mark == '.';
  }

  /** The number in a cell, or NaN if it holds none. */
  public double parse(String cell, long line) {
    if (given) {
      return read(cell, mark);
    }
    double byPoint = read(cell, '.');
    if (mark == '.' && cell.indexOf(',') < 0) {
      return byPoint;
    }
    double byComma = read(cell, ',');
    if (Double.isNaN(byPoint) || Double.isNaN(byComma) || byPoint == byComma) {
      return Double.isNaN(byPoint) ? byComma : byPoint;
    } else if (mark == UNKNOWN) {
      throw origin.errorAt(
          line,
          "%s may be %s or %s; pass %s with '.' or ',' to name the decimal mark",
          quote(cell),
          Phrases.number(byPoint),
          Phrases.number(byComma),
          origin.option("decimal"));
    }
    return mark == '.' ? byPoint : byComma;
  }

  /** Likewise, in a column whose name may say that it holds percentages. */
  public double parse(String cell, long line, boolean percentages) {
    return parse(percentages && !cell.endsWith("%") ? cell + "%" : cell, line);
  }

  /** A number with a decimal point and no thousands marks, or NaN. */
  public static double plain(String cell) {
    return cell.indexOf(',') < 0 ? read(cell, '.') : Double.NaN;
  }

  /** A number that a program wrote, and so has either decimal mark but no thousands. Or NaN. */
  public static double programmatic(String value) {
    return read(value.strip().replace(',', '.'), '.');
  }

  /** The value of up to 18 digits, or -1 for any other text. */
  public static long whole(String cell) {
    if (cell.isEmpty() || cell.length() > 18) {
      return -1;
    }
    long value = 0;
    for (int at = 0; at < cell.length(); at++) {
      if (!isDigit(cell.charAt(at))) {
        return -1;
      }
      value = 10 * value + cell.charAt(at) - '0';
    }
    return value;
  }

  /** Whether the cell is a number under either decimal mark. */
  public static boolean isNumber(String cell) {
    return !Double.isNaN(read(cell, '.')) || !Double.isNaN(read(cell, ','));
  }

  /** Whether the cell is a percentage, or a number that is whole under neither decimal mark. */
  public static boolean isFraction(String cell) {
    double byPoint = read(cell, '.');
    double value = Double.isNaN(byPoint) ? read(cell, ',') : byPoint;
    return !Double.isNaN(value) && (cell.endsWith("%") || value != Math.rint(value));
  }

  /** Whether the cell is empty, or is what some tool writes for no value. */
  public static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether the text starts with what a failed formula leaves, such as #N/A or #REF!. */
  public static boolean isSpreadsheetError(String text) {
    return text.startsWith("#") && SPREADSHEET_ERROR.matcher(text).lookingAt();
  }

  /** "7" for "7.0", as pandas writes whole numbers in a column with a gap; else the cell itself. */
  public static String unpointed(String cell) {
    return cell.endsWith("0") && POINTED.matcher(cell).matches()
        ? cell.substring(0, cell.indexOf('.'))
        : cell;
  }

  private static double read(String cell, char mark) {
    long whole = whole(cell);
    if (whole >= 0) {
      return (double) whole;
    }
    if (cell.isEmpty() || cell.length() > 400 || Character.isLetter(cell.charAt(0))) {
      return Double.NaN;
    }
    // This turns full-width digits and no-break spaces into plain ones.
    String rest = Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('\u2212', '-');
    boolean percent = rest.endsWith("%");
    rest = percent ? rest.substring(0, rest.length() - 1).strip() : rest;
    int at = rest.startsWith("-") || rest.startsWith("+") ? 1 : 0;
    StringBuilder plain = new StringBuilder().append(rest, 0, at);
    int sign = at;
    at = digits(rest, at, plain);
    boolean mayGroup = at > sign && at <= sign + 3 && rest.charAt(sign) != '0';
    while (mayGroup && startsGroup(rest, at, mark)) {
      int end = digits(rest, at + 1, plain);
      if (end != at + 4) {
        return Double.NaN;
      }
      at = end;
    }
    int marks = 0;
    if (at < rest.length() && rest.charAt(at) == mark) {
      marks = 1;
      at = digits(rest, at + 1, plain.append('.'));
    }
    long exponent = at == rest.length() ? 0 : exponent(rest.substring(at));
    if (plain.length() == sign + marks || exponent == Long.MIN_VALUE) {
      return Double.NaN;
    }
    // Shifting the exponent, unlike dividing, gives just the number that 0.125 gives for 12.5%.
    return Double.parseDouble(plain.append('e').append(exponent - (percent ? 2 : 0)).toString());
  }

  private static boolean startsGroup(String text, int at, char mark) {
    return at < text.length() && text.charAt(at) != mark && ".,' ".indexOf(text.charAt(at)) >= 0;
  }

  private static long exponent(String text) {
    boolean negative = text.startsWith("-", 1);
    long value = whole(text.substring(negative || text.startsWith("+", 1) ? 2 : 1));
    if (value < 0 || Character.toLowerCase(text.charAt(0)) != 'e') {
      return Long.MIN_VALUE;
    }
    return negative ? -value : value;
  }

  private static int digits(String text, int from, StringBuilder target) {
    int at = from;
    while (at < text.length() && isDigit(text.charAt(at))) {
      target.append(text.charAt(at++));
    }
    return at;
  }

  private static boolean isDigit(char letter) {
    return letter >= '0' && letter <= '9';
  }
}
