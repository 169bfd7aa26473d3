package dev.grapevine.formats.internal.rows;

import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A text as rows of cells, with a sample from its top on which to base guesses. */
public final class Sheet {
  private static final int SAMPLE_ROWS = 200;
  private static final int SAMPLE_BYTES = 1 << 20;
  private static final String SEPARATOR_HINT = "sep=";

  private final Text text;
  private final List<Row> sample = new ArrayList<>();
  private Splitter splitter = Splitter.BLANKS;
  private String lastComment = "";
  private boolean complete;
  private String lastLine = "";

  /** The width at which a line such as "#java,#go" is a row, or 0 where ids are numbers. */
  private int taggedWidth;

  private Sheet(Text text) {
    this.text = text;
  }

  /** Looks at the top of a text. Where most lines are keys as they stand, they are not cut. */
  public static Sheet open(Text text, Predicate<String> isKey) throws IOException {
    Sheet sheet = new Sheet(text);
    sheet.detectDialect(isKey);
    sheet.takeSample();
    return sheet;
  }

  public Text text() {
    return text;
  }

  public Splitter splitter() {
    return splitter;
  }

  /** The first rows, without comments and blank rows. */
  public List<Row> sample() {
    return sample;
  }

  /** Whether the sample is the whole file. */
  public boolean isComplete() {
    return complete;
  }

  /** Whether the rows start with a quoted cell. */
  boolean startsRowsWithQuote() {
    return lastLine.startsWith("\"");
  }

  /** Whether that is their only quoted cell. */
  boolean quotesOnlyFirstCell() {
    return startsRowsWithQuote() && lastLine.indexOf('"', 1) == lastLine.lastIndexOf('"');
  }

  /** Whether the row that starts on the current line goes on in the next. */
  public boolean spansLines(Lines lines) {
    return !splitter.atBlanks() && splitter.endsInQuotes(lines.text(), false);
  }

  /** The cells of the comment just above the first row, which may name the columns. */
  public List<String> commentAbove() {
    return lastComment.isEmpty() ? List.of() : splitter.split(Lines.trim(lastComment.substring(1)));
  }

  /** The row that starts on the current line, or null for a comment or a blank row. */
  public @Nullable Row row(Lines lines) throws IOException {
    long number = lines.number();
    String line = lines.text();
    String trimmed = Lines.trim(line);
    if (isComment(trimmed) || isSeparatorHint(trimmed, number)) {
      if (!isTaggedRow(trimmed)) {
        return null;
      }
      text.note(
          "Lines that start with %c and have the shape of a row were read as rows; a comment needs"
              + " a space after the mark.",
          trimmed.charAt(0));
    }
    int brace = dictionaryStart(line);
    List<String> cells = cells(brace < 0 ? wholeRecord(line, lines) : line.substring(0, brace));
    if (cells.size() > Limits.CELLS_IN_ROW) {
      throw lines.error("the row is past the limit of %,d cells", Limits.CELLS_IN_ROW);
    }
    String dictionary = brace < 0 ? "" : Lines.trim(line.substring(brace));
    return cells.isEmpty() ? null : new Row(number, cells, dictionary);
  }

  private List<String> cells(String record) {
    List<String> cells = splitter.split(record);
    if (splitter.delimiter() == '\t' && cells.size() == 1 && text.options().delimiter().isEmpty()) {
      // A row of numbers that someone typed into a file of tabs.
      List<String> words = Splitter.BLANKS.split(record);
      cells = words.stream().allMatch(Numbers::isNumber) ? words : cells;
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private String wholeRecord(String line, Lines lines) throws IOException {
    if (!splitter.endsInQuotes(line, false)) {
      return line;
    }
    long first = lines.number();
    StringBuilder record = new StringBuilder(line);
    while (record.length() < Limits.LINE && lines.next()) {
      String more = lines.text();
      record.append('\n').append(more);
      if (!splitter.endsInQuotes(more, true)) {
        if (QuotedCells.split(record.toString(), splitter.delimiter()).isEmpty()) {
          break;
        }
        return record.toString();
      }
    }
    throw text.origin().errorAt(first, "a quote opens and never closes; close it, or remove it");
  }

  private void detectDialect(Predicate<String> isKey) throws IOException {
    List<String> plain = new ArrayList<>();
    List<String> tagged = new ArrayList<>();
    String delimiter = text.options().delimiter();
    try (Lines lines = text.lines()) {
      int bytes = 0;
      while (plain.size() < SAMPLE_ROWS && bytes < SAMPLE_BYTES && lines.next()) {
        String line = lines.text();
        String trimmed = Lines.trim(line);
        if (isSeparatorHint(trimmed, lines.number())) {
          String hint = line.substring(line.indexOf('=') + 1);
          delimiter = delimiter.isEmpty() && !hint.isEmpty() ? hint.substring(0, 1) : delimiter;
        } else if (isComment(trimmed)) {
          lastComment = plain.isEmpty() ? trimmed : lastComment;
          if (isTagged(trimmed) && tagged.size() < SAMPLE_ROWS) {
            tagged.add(withoutDictionary(trimmed));
            bytes += line.length();
          }
        } else if (!trimmed.isEmpty()) {
          plain.add(withoutDictionary(line));
          lastLine = trimmed;
          bytes += line.length();
        }
      }
    }
    List<String> evidence = plain.isEmpty() ? tagged : plain;
    splitter =
        delimiter.isEmpty()
            ? Delimiters.detect(evidence, isKey)
            : Delimiters.named(delimiter, text.origin());
    if (!evidence.isEmpty()) {
      List<String> last = cells(evidence.get(evidence.size() - 1));
      taggedWidth = last.isEmpty() || Numbers.isNumber(last.get(0)) ? 0 : last.size();
    }
  }

  private void takeSample() throws IOException {
    try (Lines lines = text.lines()) {
      int bytes = 0;
      while (sample.size() < SAMPLE_ROWS && bytes < SAMPLE_BYTES) {
        if (!lines.next()) {
          complete = true;
          return;
        }
        Row row = row(lines);
        if (row != null) {
          sample.add(row);
          bytes += row.cells().stream().mapToInt(cell -> cell.length() + 1).sum();
        }
      }
    }
  }

  private boolean isTaggedRow(String line) {
    // No comment ends in a dictionary, so such a line is a row among any ids.
    return isTagged(line)
        && (dictionaryStart(line) > 0
            ? cells(withoutDictionary(line)).size() == 2
            : cells(line).size() == taggedWidth);
  }

  private String withoutDictionary(String line) {
    int brace = dictionaryStart(line);
    return brace < 0 ? line : line.substring(0, brace);
  }

  private static boolean isTagged(String line) {
    return line.startsWith("#") && line.length() > 1 && Character.isLetterOrDigit(line.charAt(1));
  }

  private static boolean isComment(String line) {
    return (line.startsWith("#") && !Numbers.isSpreadsheetError(line))
        || line.startsWith("%")
        || line.startsWith("// ")
        || line.startsWith("```");
  }

  /** Excel reads a first line such as "sep=;" as the name of the delimiter. */
  private static boolean isSeparatorHint(String line, long number) {
    return number == 1
        && line.startsWith(SEPARATOR_HINT)
        && line.length() <= SEPARATOR_HINT.length() + 1;
  }

  /** Where a Python dictionary starts that ends the line, or -1. */
  private int dictionaryStart(String line) {
    int brace = text.origin().field().equals(Text.GRAPH) ? line.indexOf('{') : -1;
    boolean found =
        brace > 0
            && " \t,;|".indexOf(line.charAt(brace - 1)) >= 0
            && Lines.trim(line).endsWith("}")
            && "'\"}".indexOf(line.charAt(brace + 1)) >= 0;
    return found ? brace : -1;
  }
}
