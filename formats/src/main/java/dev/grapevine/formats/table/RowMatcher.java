package dev.grapevine.formats.table;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.rows.NoValue;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Finds the nodes that a file's cells name, and keeps count of those that the graph lacks. */
final class RowMatcher {
  /** What {@link #node} gives for a cell that is to be skipped. */
  static final int SKIPPED = -1;

  private static final int MOST_EXAMPLES = 3;

  private final Text text;
  private final NodeFinder finder;
  private final Optional<Boolean> strict;
  private final Function<Row, String> cure;
  private final List<String> examples = new ArrayList<>();
  private long firstUnknownLine;
  private long found;
  private long unknown;
  private long blank;

  /**
   * Starts the count.
   *
   * @param strict whether an unknown node is an error; if empty, only where most are unknown
   * @param cure what else may mend an unknown node on a row, such as ", or pass --groups-key"
   */
  RowMatcher(Text text, NodeFinder finder, Optional<Boolean> strict, Function<Row, String> cure) {
    this.text = text;
    this.finder = finder;
    this.strict = strict;
    this.cure = cure;
  }

  /** The node that a cell of the row names, or {@link #SKIPPED}. */
  int node(Row row, String cell) {
    boolean refuses = strict.orElse(false);
    if (cell.isEmpty() && refuses) {
      throw text.origin()
          .errorAt(row.line(), "%s has no node; mend or remove the line", row.shown());
    }
    int node = cell.isEmpty() ? SKIPPED : finder.find(text.decoded(cell, row.line()));
    if (node >= 0) {
      found++;
      return node;
    } else if (refuses || finder.isAmbiguous(cell) || isDamaged(cell)) {
      throw refusal(
          row.line(), finder.unknown(cell) + "; mend or remove the line" + cure.apply(row));
    } else if (cell.isEmpty() || NoValue.isLikely(cell)) {
      blank++;
    } else {
      firstUnknownLine = unknown++ == 0 ? row.line() : firstUnknownLine;
      if (examples.size() < MOST_EXAMPLES && !examples.contains(cell)) {
        examples.add(cell);
      }
    }
    return SKIPPED;
  }

  /**
   * Refuses a table that mostly misses, and else says how much was skipped.
   *
   * @param things what was matched, such as "rows"
   */
  void finish(String things) {
    long all = found + unknown + blank;
    if (unknown > found && (strict.isEmpty() || found == 0)) {
      String lenient =
          found == 0 ? "" : format(", or --no-%s-strict to skip them", text.origin().field());
      throw refusal(
          firstUnknownLine,
          format(
              "%s, and %,d of the %,d %s name no node of it; check that this is the graph's table, or pass %s if another column has the nodes%s",
              finder.unknown(examples.get(0)),
              unknown,
              all,
              things,
              text.origin().option("key"),
              lenient));
    } else if (found == 0) {
      throw text.origin()
          .error(
              "no row names a node; pass %s if another column has them",
              text.origin().option("key"));
    }
    if (unknown > 0) {
      text.note(
          "Skipped %,d of %,d %s, whose nodes are not in the graph, such as %s; %s makes that an error.",
          unknown, all, things, quote(examples), text.origin().option("strict"));
    }
    if (blank > 0) {
      text.note("Skipped %,d of %,d %s, which name no node.", blank, all, things);
    }
  }

  /**
   * A failed formula, or a long id that a spreadsheet has rounded, stood for someone who may have
   * arcs.
   */
  private static boolean isDamaged(String cell) {
    return (Numbers.isSpreadsheetError(cell) && !NoValue.isMark(cell))
        || (cell.contains("E+") && Numbers.isNumber(cell));
  }

  private InputException refusal(long line, String message) {
    return text.origin().failure(InputException.Reason.UNKNOWN_NODE, line, message);
  }
}
