package dev.grapevine.formats.internal.columns;

import dev.grapevine.formats.internal.columns.ColumnName.Kind;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * Finds the key of a table. It is the column with a key's name, or else the first, unless another
 * finds more of the graph's nodes. Ages and counts find small ids by chance, so finding alone never
 * decides.
 */
final class KeyByValue {
  /** So many different values are not all found among the nodes by chance. */
  private static final int TELLING_VALUES = 10;

  private final Predicate<String> isNode;
  private final long filledColumns;
  private final boolean named;
  private final Column usual;
  private final Column rival;
  private final int usualFinds;
  private final int rivalFinds;

  KeyByValue(
      List<Column> all, Predicate<String> isNode, IntPredicate isKeyName, IntPredicate isValue) {
    this.isNode = isNode;
    List<Column> filled = all.stream().filter(column -> !column.isEmpty()).toList();
    filledColumns = filled.size();
    List<Column> keys = all.stream().filter(column -> isKeyName.test(column.index())).toList();
    named = !keys.isEmpty() && (findingMost(keys).distinct(isNode) > 0 || !all.get(0).isRowNames());
    usual = named ? findingMost(keys) : filled.isEmpty() ? all.get(0) : filled.get(0);
    List<Column> others =
        filled.stream().filter(column -> column != usual && !isValue.test(column.index())).toList();
    rival = others.isEmpty() ? usual : findingMost(others);
    usualFinds = usual.distinct(isNode);
    rivalFinds = rival.distinct(isNode);
  }

  /** Whether the usual column finds a node in every row, so that no more rows are needed. */
  boolean isPlain() {
    return findsAll(usual);
  }

  /** The key, or none if the evidence is weak. */
  Optional<Column> choose() {
    boolean outdone = rivalFinds > usualFinds && !(named && isPlain());
    if (outdone && rivalWins()) {
      return Optional.of(rival);
    }
    boolean rowNumbers = usual.isRowNames() && usual.isNumeric() && filledColumns > 2;
    return rowNumbers || (outdone && rivalRaisesDoubt()) ? Optional.empty() : Optional.of(usual);
  }

  /** Whether the key is not the usual column, or another column of ids would do as well. */
  boolean isGuess(Column key) {
    return key != usual
        || (rival != usual
            && rivalFinds >= usualFinds
            && usualFinds > 0
            && rival.name().isId()
            && rival.isNumeric()
            && Pair.of(usual, rival).loops() < usualFinds);
  }

  private boolean rivalWins() {
    if (usualFinds == 0) {
      // In "99 3", an unknown node is likelier than swapped columns.
      boolean noIds =
          !named && (usual.hasFractions() || (!usual.isNumeric() && usual.filled() > 2));
      return noIds || rivalIsLikeIds() || (filledColumns > 2 && rivalFinds > 2 && rivalIsLikeKey());
    }
    // A column "manager" finds as many as "employee" does, but "new_id" is there to replace "id".
    boolean replaces =
        rival.name().isId()
            && usual.name().kind() != Kind.PERSON
            && findsAll(rival)
            && rivalIsAsVaried();
    return rivalIsLikeIds() && (replaces || rivalFinds >= 4 * usualFinds);
  }

  private boolean rivalRaisesDoubt() {
    if (rivalFinds >= TELLING_VALUES && rivalFinds > 3 * usualFinds) {
      return true;
    }
    boolean findsMost = 2 * usualFinds > usual.ids().size();
    return !isPlain()
        && (rivalIsLikeIds()
            ? rival.name().isId() || !findsMost
            : rivalFinds >= TELLING_VALUES && rivalIsLikeKey());
  }

  private boolean rivalIsLikeIds() {
    return !rival.isNumeric() || (rival.name().isId() && rivalIsAsVaried());
  }

  private boolean rivalIsLikeKey() {
    return rival.name().kind() == Kind.UNKNOWN
        && rival.isAllDistinct()
        && 4 * rivalFinds >= 3 * rival.filled();
  }

  private boolean rivalIsAsVaried() {
    return 5L * rival.ids().size() >= 4L * usual.ids().size();
  }

  private Column findingMost(List<Column> among) {
    return Collections.max(among, Comparator.comparingInt(column -> column.distinct(isNode)));
  }

  private boolean findsAll(Column column) {
    return !column.isEmpty() && column.distinct(cell -> !cell.isEmpty() && !isNode.test(cell)) == 0;
  }
}
