package dev.grapevine.formats.internal.adjacency;

import dev.grapevine.formats.internal.graph.ArcHeader;
import dev.grapevine.formats.internal.graph.Vocabulary;
import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Row;
import dev.grapevine.formats.internal.rows.Sheet;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Tells an adjacency list from an edge list with further cells. In an adjacency list no node starts
 * two rows, the rows differ in length, and the further cells are ids like the first two.
 */
public final class ListSniffer {
  private static final int FEWEST_EVEN_ROWS = 4;

  private final NeighborLists lists;
  private final List<List<String>> rows;

  /** The sampled cells after the second of each row. */
  private final Set<String> further = new HashSet<>();

  private ListSniffer(NeighborLists lists) {
    this.lists = lists;
    rows = lists.sample();
    rows.forEach(row -> further.addAll(row.subList(Math.min(2, row.size()), row.size())));
  }

  /** Whether the text starts with the three comments that NetworkX writes above such a list. */
  public static boolean hasNetworkXBanner(Text text) {
    List<String> top = text.head().lines().limit(3).toList();
    return top.size() == 3
        && top.get(1).startsWith("# GMT ")
        && top.stream().allMatch(line -> line.startsWith("#"));
  }

  /** Whether the sheet is an adjacency list. It refuses one that could be either. */
  public static boolean isAdjacencyList(Sheet sheet) throws IOException {
    if (!mayBeOne(sheet.sample())) {
      return false;
    }
    Verdict verdict = new ListSniffer(new NeighborLists(sheet)).judge();
    if (verdict == Verdict.EITHER) {
      throw sheet
          .text()
          .origin()
          .error(
              "it could be an adjacency list, or an edge list with further columns; pass --format"
                  + " adjlist or --format edgelist");
    }
    return verdict == Verdict.YES;
  }

  /** What rules out nearly every edge list, at little cost. */
  private static boolean mayBeOne(List<Row> sample) {
    Set<String> firsts = new HashSet<>();
    for (Row row : sample) {
      if (!firsts.add(row.cell(0)) || !row.dictionary().isEmpty() || hasGap(row)) {
        return false;
      }
    }
    return sample.size() > 1
        && sample.stream().anyMatch(row -> row.width() > 2 || row.cell(0).contains(":"));
  }

  /** An empty cell between others shows that the columns have meanings of their own. */
  private static boolean hasGap(Row row) {
    return row.filled() < row.width();
  }

  private Verdict judge() throws IOException {
    boolean numeric =
        rows.stream().allMatch(row -> Numbers.whole(Numbers.unpointed(row.get(0))) >= 0);
    if (rows.size() < 2
        || further.isEmpty()
        || namesEnds()
        || !holdsOnlyIds(numeric)
        || splitsNames()) {
      return Verdict.NO;
    }
    long lengths = rows.stream().map(List::size).distinct().count();
    int longest = rows.stream().mapToInt(List::size).max().orElse(0);
    if (lengths == 1
        && !lists.hasColons()
        && (rows.size() < FEWEST_EVEN_ROWS || (numeric && longest == 3))) {
      return Verdict.NO;
    }
    double known = knownPart();
    if (lists.hasColons()) {
      return known > 0 || (numeric && lengths > 1) ? Verdict.YES : Verdict.NO;
    } else if (lengths == 1) {
      return known == 1 && !hasFewValues() ? Verdict.EITHER : Verdict.NO;
    } else if (numeric) {
      return judgeNumbers(known, lengths, longest);
    } else if (known >= 0.5) {
      return Verdict.YES;
    }
    return lengths > 2 && known > 0 && !hasFewValues() ? Verdict.EITHER : Verdict.NO;
  }

  /** An edge list of numbers may have a weight on some rows, and a time on some of those. */
  private Verdict judgeNumbers(double known, long lengths, int longest) {
    boolean ascending = rows.stream().allMatch(ListSniffer::hasAscendingNeighbors);
    boolean lone = rows.stream().skip(1).anyMatch(row -> row.size() == 1);
    if (longest == 3 && !lone) {
      // A first row such as "3 3 2" gives the counts.
      boolean fits =
          known == 1
              && !hasFewValues()
              && !rows.get(0).get(0).equals(lists.sheet().sample().get(0).cell(1));
      if (fits && !ascending) {
        lists
            .sheet()
            .text()
            .note(
                "Each row was read as one arc; if it lists a node's neighbors, pass --format adjlist.");
      }
      return fits && ascending ? Verdict.EITHER : Verdict.NO;
    } else if (known >= 0.5 && (lone || longest > 4 || (ascending && !hasFewValues()))) {
      return Verdict.YES;
    }
    return areOfLikeSize() && (lengths > 2 || known == 1) ? Verdict.EITHER : Verdict.NO;
  }

  private static boolean hasAscendingNeighbors(List<String> row) {
    return IntStream.range(2, row.size())
        .allMatch(at -> Numbers.plain(row.get(at - 1)) < Numbers.plain(row.get(at)));
  }

  /** Whether a header is that of an edge list, and has room for the rows. */
  private boolean namesEnds() {
    for (Row row : lists.sheet().sample().subList(0, lists.above().size() + 1)) {
      List<String> names = row.cells();
      boolean ends = ArcHeader.namesEnds(names);
      boolean weight = lists.above().contains(row) && Vocabulary.weightAmong(names) >= 0;
      if ((ends || weight) && rows.stream().noneMatch(other -> other.size() > names.size() + 1)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the cells are all numbers or all words, and no row has a neighbor twice. */
  private boolean holdsOnlyIds(boolean numeric) {
    for (List<String> row : rows) {
      List<String> neighbors = row.subList(1, row.size());
      if (new HashSet<>(neighbors).size() < neighbors.size()
          || (numeric
              && neighbors.stream().anyMatch(cell -> Numbers.whole(Numbers.unpointed(cell)) < 0))) {
        return false;
      }
    }
    return numeric || further.stream().noneMatch(Numbers::isFraction);
  }

  /** As in "Ann Lee Bo", where "Ann" and "Lee" come several times, and never apart. */
  private boolean splitsNames() {
    Map<String, Integer> words = new HashMap<>();
    Map<List<String>, Integer> pairs = new HashMap<>();
    for (List<String> row : rows) {
      for (int at = 0; at < row.size(); at++) {
        words.merge(row.get(at), 1, Integer::sum);
        if (at > 0) {
          pairs.merge(row.subList(at - 1, at + 1), 1, Integer::sum);
        }
      }
    }
    return lists.sheet().splitter().atBlanks()
        && !lists.hasColons()
        && rows.stream()
            .filter(row -> row.size() > 2 && !Numbers.isNumber(row.get(0)))
            .map(row -> row.subList(0, 2))
            .anyMatch(
                pair ->
                    (rows.size() == 2 || pairs.getOrDefault(pair, 0) > 1)
                        && pair.stream()
                            .allMatch(word -> words.getOrDefault(word, 0).equals(pairs.get(pair))));
  }

  /** The part of the further cells that are also the first or second of some row of the file. */
  private double knownPart() throws IOException {
    Set<String> unknown = new HashSet<>(further);
    lists.forEach(
        row -> {
          unknown.remove(row.cell(0));
          unknown.remove(row.cell(1));
        });
    return 1 - (double) unknown.size() / further.size();
  }

  /** Weights and kinds repeat a few values, where neighbors range over the nodes. */
  private boolean hasFewValues() {
    return 2L * further.size() < longRows();
  }

  private long longRows() {
    return rows.stream().filter(row -> row.size() > 2).count();
  }

  private boolean areOfLikeSize() {
    long ends =
        rows.stream()
            .flatMap(row -> row.stream().limit(2))
            .mapToLong(Numbers::whole)
            .max()
            .orElse(0);
    return further.stream().allMatch(cell -> Numbers.whole(cell) / 10 <= ends);
  }
}
