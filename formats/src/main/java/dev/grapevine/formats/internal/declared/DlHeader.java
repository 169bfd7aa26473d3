package dev.grapevine.formats.internal.declared;

import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.graph.NodeDraft;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Words;
import dev.grapevine.formats.internal.text.Lines;
import java.io.IOException;
import java.util.Locale;

/** What a UCINET DL file says before "data:". Its labels become the first nodes of the draft. */
final class DlHeader {
  /** How the data lists the arcs. */
  enum Form {
    FULLMATRIX,
    EDGELIST,
    NODELIST
  }

  private final Lines lines;
  private final NodeDraft nodes;
  private Words words = new Words("");
  private String wholeLine = "";
  private long size = -1;
  private Form form = Form.FULLMATRIX;
  private boolean embedded;
  private boolean diagonal = true;

  DlHeader(Lines lines, NodeDraft nodes) throws IOException {
    this.lines = lines;
    this.nodes = nodes;
    if (!keyword().equals("dl")) {
      throw lines.error("a DL file starts with 'dl'; mend the file, or pass another --format");
    }
    for (String word = keyword(); !word.equals("data"); ) {
      word = readClause(word);
    }
    if (size < 0) {
      throw lines.error("the DL file gives no count of nodes; add one, as in 'n=5'");
    }
  }

  /** The words of a line, which commas separate as blanks do. */
  static Words words(String line, String separators) {
    StringBuilder spaced = new StringBuilder();
    boolean quoted = false;
    for (int at = 0; at < line.length(); at++) {
      char letter = line.charAt(at);
      quoted ^= letter == '"';
      spaced.append(!quoted && separators.indexOf(letter) >= 0 ? ' ' : letter);
    }
    return new Words(spaced.toString());
  }

  /** What follows "data:" on its own line. */
  Words rest() {
    return words;
  }

  long size() {
    return size;
  }

  Form form() {
    return form;
  }

  /** Whether the data has labels in place of numbers. */
  boolean hasEmbeddedLabels() {
    return embedded;
  }

  boolean hasDiagonal() {
    return diagonal;
  }

  /** Reads what a keyword starts, and returns the next keyword. */
  private String readClause(String keyword) throws IOException {
    switch (keyword) {
      case "n" -> {
        size = Numbers.whole(keyword());
        nodes.requireRoom(size, lines.number());
      }
      case "nm" -> {
        if (!keyword().equals("1")) {
          throw unread("several matrices");
        }
      }
      case "nr", "nc" -> throw unread("two modes");
      case "format" -> form = form(keyword());
      case "diagonal" -> diagonal = !keyword().equals("absent");
      case "embedded" -> embedded = true;
      case "row", "col", "column" -> {}
      case "matrix", "level" -> {
        return readLabels(false);
      }
      case "labels" -> {
        if (!wholeLine.toLowerCase(Locale.ROOT).contains("embedded")) {
          return readLabels(true);
        }
      }
      default -> throw lines.error("%s is not known in a DL header; remove it", quote(keyword));
    }
    return keyword();
  }

  /** Reads labels up to a line that starts a clause, and returns that clause's keyword. */
  private String readLabels(boolean ofNodes) throws IOException {
    while (true) {
      while (words.hasNext()) {
        String label = words.next();
        if (ofNodes) {
          nodes.of(label, lines.number());
        }
      }
      nextLine();
      if (wholeLine.matches(
          "(?i)(data *:.*|data|(\\w+ )?labels? *(:|embedded).*|(format|diagonal) *=.*)")) {
        return keyword();
      }
      words = words(wholeLine, ",");
    }
  }

  private Form form(String name) {
    return switch (name) {
      case "fullmatrix", "fm" -> Form.FULLMATRIX;
      case "edgelist1", "edgelist", "el1" -> Form.EDGELIST;
      case "nodelist1", "nodelist", "nl1" -> Form.NODELIST;
      default -> throw unread("the format " + quote(name));
    };
  }

  private String keyword() throws IOException {
    while (!words.hasNext()) {
      nextLine();
    }
    return words.next().toLowerCase(Locale.ROOT);
  }

  private void nextLine() throws IOException {
    if (!lines.next()) {
      throw lines.error("the DL file ends before 'data:'; mend it, or export it again");
    }
    wholeLine = lines.trimmed();
    words = words(wholeLine, ",=:");
  }

  private InputException unread(String what) {
    return lines.error(
        "it is a UCINET DL file with %s; export one matrix of one mode, as fullmatrix, edgelist1 or"
            + " nodelist1",
        what);
  }
}
