package dev.grapevine.formats.internal.workbook;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.internal.rows.Columns;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Text;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Chooses among the sheets of a workbook. It never takes one just for being the first. */
final class SheetChoice {
  private static final Set<String> ARC_SHEETS =
      Set.of(
          "edge",
          "edgelist",
          "arc",
          "link",
          "tie",
          "connection",
          "relation",
          "relationship",
          "interaction",
          "network",
          "graph",
          "matrix",
          "adjacency",
          "adjacencymatrix");
  private static final Set<String> NODE_SHEETS =
      Set.of(
          "node",
          "nodelist",
          "vertice",
          "people",
          "person",
          "user",
          "member",
          "actor",
          "element",
          "attribute");
  private static final Set<String> PROSE_SHEETS =
      Set.of(
          "readme",
          "note",
          "about",
          "info",
          "cover",
          "legend",
          "codebook",
          "instruction",
          "metadata",
          "description",
          "content");

  /**
   * A visible sheet with something in it.
   *
   * @param hasEnds whether a row at its top names a tail and a head
   */
  record Candidate(int index, String name, boolean hasEnds) {
    boolean isCalled(Set<String> words) {
      return words.contains(singular(name));
    }
  }

  private SheetChoice() {}

  /** The place of the sheet that the user named, or gave by its position from 1. */
  static int named(List<String> names, String wanted, Origin origin) {
    int named = Columns.indexOf(names, wanted);
    long position = Numbers.whole(wanted.strip());
    if (named < 0 && (position < 1 || position > names.size())) {
      throw origin.failure(
          InputException.Reason.INVALID_PARAMETER,
          0,
          format(
              "%s names the sheet %s, but the sheets are %s",
              origin.option("sheet"), quote(wanted), quote(names)));
    }
    return named >= 0 ? named : (int) position - 1;
  }

  /** The one sheet that suits the input. Each test narrows the choice, unless it leaves none. */
  static Candidate likeliest(List<Candidate> candidates, Origin origin) {
    Predicate<Candidate> isData = sheet -> !sheet.isCalled(PROSE_SHEETS);
    Predicate<Candidate> hasArcs = sheet -> sheet.hasEnds() || sheet.isCalled(ARC_SHEETS);
    String own = singular(origin.field());
    List<Predicate<Candidate>> tests =
        origin.field().equals(Text.GRAPH)
            ? List.of(
                isData,
                Candidate::hasEnds,
                sheet -> sheet.isCalled(ARC_SHEETS),
                sheet -> !sheet.isCalled(NODE_SHEETS))
            : List.of(
                // NodeXL describes its groups on one sheet, and lists their members on another.
                sheet -> sheet.isCalled(Set.of(own + "vertice", own + "member")),
                sheet -> sheet.isCalled(Set.of(own)),
                isData,
                hasArcs.negate());
    List<Candidate> left = candidates;
    for (Predicate<Candidate> test : tests) {
      List<Candidate> passed = left.stream().filter(test).toList();
      left = passed.isEmpty() ? left : passed;
    }
    if (left.isEmpty()) {
      throw origin.error(
          "the workbook shows no sheet with anything in it; is this the right file?");
    } else if (left.size() > 1) {
      throw origin.error(
          "the workbook has several sheets (%s); name one with %s",
          quote(candidates.stream().map(Candidate::name).toList()), origin.option("sheet"));
    }
    return left.get(0);
  }

  private static String singular(String name) {
    String key = Columns.key(name);
    return key.endsWith("s") ? key.substring(0, key.length() - 1) : key;
  }
}
