package dev.grapevine.formats.internal.columns;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the ends of the arcs where no name tells. They are the first two columns that may hold
 * nodes, unless another two share ids far more. Weights share small numbers with ids by chance, and
 * the two sides of a bipartite graph share nothing, so sharing alone never decides.
 */
final class EndsByValue {
  private static final int MOST_COMPARED = 16;

  /** Chance seldom leaves no loop where it is expected to give this many. */
  private static final int TELLING_LOOPS = 8;

  private final List<Column> holders;
  private final Pair usual;
  private final List<Pair> others = new ArrayList<>();

  EndsByValue(List<Column> candidates) {
    holders = candidates.subList(0, Math.min(MOST_COMPARED, candidates.size()));
    usual = Pair.of(holders.get(0), holders.get(1));
    for (int right = 2; right < holders.size(); right++) {
      for (int left = 0; left < right; left++) {
        others.add(Pair.of(holders.get(left), holders.get(right)));
      }
    }
  }

  /** Whether the first two columns share more ids than any others. */
  boolean startsWithBestPair() {
    return others.stream().allMatch(other -> other.overlap() < usual.overlap());
  }

  /** Whether these rows leave so little doubt that no more are needed. */
  boolean isPlain() {
    Column third = holders.get(holders.size() - 1);
    // A third column that is all one id may be the one person whom the top of a log is about.
    boolean weights =
        holders.size() == 3
            && third.isNumeric()
            && !third.resembles(usual.right())
            && (third.ids().size() > 1 || third.isWithin(1, 1));
    return !mayStartWithSteps()
        && (startsWithBestPair()
            || (weights
                && usual.left().ids().size() > 1
                && !usual.left().isClockLike()
                && !usual.right().isClockLike()));
  }

  /** At the top of a log, steps of time that count from 1 are as small as the ids. */
  private boolean mayStartWithSteps() {
    if (holders.size() < 3 || !usual.left().isSorted() || holders.get(2).isSmallScale()) {
      return false;
    }
    return Pair.of(holders.get(1), holders.get(2)).overlap() >= 0.1 && !usual.listsNeighbors();
  }

  /**
   * Whether only their place speaks for the first two columns, and the third is no plain weight.
   */
  boolean restsOnPlace() {
    if (holders.size() == 2 || usual.shared() > 0) {
      return false;
    }
    Column third = holders.get(2);
    return third.isNumeric() == usual.right().isNumeric()
        && (third.resembles(usual.right()) || !usual.isAlike())
        && !third.isSmallScale()
        && !third.isClockLike();
  }

  /**
   * The pair, or none if the evidence is weak.
   *
   * @param named whether the file has a header, under which columns come in any order
   */
  Optional<Pair> choose(boolean named) {
    if (holders.size() == 2) {
      return Optional.of(usual);
    }
    Optional<Pair> rival =
        others.stream()
            .filter(other -> challenges(other) && !holdsClasses(other))
            .max(Comparator.comparingDouble(Pair::overlap));
    if (rival.isPresent()) {
      return rival.filter(this::wins);
    } else if (usual.shared() == 0 && isClock(usual.left()) != isClock(usual.right())) {
      return besideClock();
    } else if (mayStartWithTime()) {
      return Optional.empty();
    }
    return Optional.of(usual).filter(pair -> !named || standsOut());
  }

  private boolean challenges(Pair rival) {
    boolean farMore =
        usual.shared() == 0
            ? rival.shared() > (rival.left().isNumeric() ? 1 : 0) || rival.overlap() >= 0.25
            : rival.overlap() >= Math.max(0.25, 4 * usual.overlap());
    if (!farMore || !rival.isAlike()) {
      return false;
    } else if (outsiders(rival).allMatch(EndsByValue::isClock)) {
      return true;
    }
    boolean convincing = rival.isConvincing();
    if (!convincing && rival.left().isNumeric() && usual.listsNeighbors()) {
      return false;
    } else if (rival.right().isSmallScale()) {
      return convincing && !rival.has(usual.left()) && !usual.isAlike();
    } else if (rival.has(usual.left())) {
      // What stands between the ends is a relation or a text, never a number.
      return !usual.right().isNumeric();
    } else if (!rival.has(usual.right())) {
      // Two measures of an arc, or its start and its end, share values too.
      return !rival.left().isClockLike()
          && (usual.shared() == 0 || outsiders(rival).allMatch(Column::isSorted));
    }
    return !isOfOneRange() || (convincing && usual.shared() == 0);
  }

  /**
   * The classes or roles of two people share all their values, but far fewer than the people do.
   */
  private boolean holdsClasses(Pair rival) {
    return Stream.concat(Stream.of(usual), others.stream())
        .anyMatch(people -> people.shared() > rival.shared() && people.determines(rival));
  }

  private boolean wins(Pair rival) {
    if (outsiders(rival).allMatch(column -> isClock(column) || isSerial(column))) {
      return true;
    }
    boolean words = !rival.left().isNumeric();
    boolean unlikeChance =
        !rival.right().isSmallScale()
            && !isOfOneRange()
            && rival.overlap() >= 0.25
            && rival.loops() <= rival.loopsByChance() / 4;
    return (words || unlikeChance)
        && outsiders(rival)
            .allMatch(
                column ->
                    column.isSorted()
                        || column.isAllDistinct()
                        || column.ids().size() == 1
                        || (words && (column.isNumeric() || rival.overlap() >= 0.25)));
  }

  /** Where no two columns share ids, a time is left out only if just two alike columns remain. */
  private Optional<Pair> besideClock() {
    List<Column> rest = holders.stream().filter(column -> !isClock(column)).toList();
    if (rest.size() < 2) {
      return Optional.of(usual);
    }
    return Optional.of(Pair.of(rest.get(0), rest.get(1)))
        .filter(pair -> rest.size() == 2 && pair.isAlike() && !pair.right().isSmallScale());
  }

  /** Whether the first column is sorted, and the next two make a better pair in some weaker way. */
  private boolean mayStartWithTime() {
    Pair next = Pair.of(holders.get(1), holders.get(2));
    if (!usual.left().isSorted() || !next.isAlike()) {
      return false;
    } else if (usual.shared() == 0) {
      return !usual.isAlike()
          && !next.right().isSmallScale()
          && next.right().ids().size() > 3
          && !usual.listsNeighbors();
    }
    boolean numbered =
        usual.left().countsRows() && usual.left().filled() > 5 && next.overlap() > usual.overlap();
    return next.isConvincing()
        && (numbered || (usual.loops() > 0 && next.loopsByChance() >= TELLING_LOOPS));
  }

  /** Whether no other column could take the place of one of the first two. */
  private boolean standsOut() {
    return usual.isOfOneType()
        && others.stream()
            .filter(other -> other.has(usual.left()) || other.has(usual.right()))
            .filter(other -> other.isOfOneType() && !other.right().isClockLike())
            .allMatch(other -> 2 * other.overlap() < usual.overlap());
  }

  private boolean isOfOneRange() {
    return usual.left().isNumeric() && usual.isAlike();
  }

  private Stream<Column> outsiders(Pair rival) {
    return Stream.of(usual.left(), usual.right()).filter(column -> !rival.has(column));
  }

  private static boolean isClock(Column column) {
    return column.isClockLike() && column.ids().size() > 1;
  }

  /** As the ids of tweets are. */
  private static boolean isSerial(Column column) {
    return column.isHuge() && column.isAllDistinct();
  }
}
