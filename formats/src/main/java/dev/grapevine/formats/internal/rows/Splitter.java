package dev.grapevine.formats.internal.rows;

import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Lines;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts a line into cells at one delimiter. A space stands for any run of spaces and tabs.
 *
 * @param keepsTuples whether an id such as "(0, 1)" stays whole
 */
public record Splitter(char delimiter, boolean keepsTuples) {
  public static final Splitter BLANKS = new Splitter(' ');

  /** Leaves each line whole, since no text holds this character. */
  static final Splitter NONE = new Splitter('\uffff');

  public Splitter(char delimiter) {
    this(delimiter, false);
  }

  public boolean atBlanks() {
    return delimiter == ' ';
  }

  /** The trimmed cells, of which there are at most a few over {@link Limits#CELLS_IN_ROW}. */
  public List<String> split(String record) {
    if (keepsTuples) {
      return Tuples.split(record, new Splitter(delimiter));
    } else if (atBlanks()) {
      return words(record);
    }
    if (record.indexOf('"') >= 0) {
      List<String> cells = QuotedCells.split(record, delimiter);
      if (!cells.isEmpty()) {
        return cells;
      }
    }
    List<String> cells = new ArrayList<>();
    int from = 0;
    while (from <= record.length() && cells.size() <= Limits.CELLS_IN_ROW) {
      int found = record.indexOf(delimiter, from);
      int to = found < 0 ? record.length() : found;
      cells.add(Lines.trim(record.substring(from, to)));
      from = to + 1;
    }
    return cells;
  }

  /** Whether a quoted cell is open at the end of this line, given whether one is at its start. */
  boolean endsInQuotes(String line, boolean startsInQuotes) {
    if (atBlanks() || line.indexOf('"') < 0) {
      return startsInQuotes;
    }
    boolean open = startsInQuotes;
    boolean mayOpen = !open;
    for (int at = 0; at < line.length(); at++) {
      char letter = line.charAt(at);
      if (letter == '"' && (open || mayOpen)) {
        open = !open;
        mayOpen = true;
      } else if (!open) {
        mayOpen = letter == delimiter || (mayOpen && letter == ' ');
      }
    }
    return open;
  }

  private static List<String> words(String record) {
    List<String> cells = new ArrayList<>();
    Words words = new Words(Lines.trim(record));
    while (words.hasNext() && cells.size() <= Limits.CELLS_IN_ROW) {
      String word = words.next();
      int last = cells.size() - 1;
      if (word.equals("#") && last >= 0 && !words.wasQuoted()) {
        break;
      } else if (word.equals("%") && last >= 0 && Numbers.isNumber(cells.get(last))) {
        cells.set(last, cells.get(last) + "%");
      } else {
        cells.add(Lines.trim(word));
      }
    }
    return cells;
  }
}
