package dev.grapevine.formats.internal.columns;

import dev.grapevine.formats.internal.columns.ColumnName.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * The pairs of columns that a header offers as the ends of the arcs, as far as values bear it out.
 */
final class EndsByName {
  private static final int MOST_OF_A_KIND = 8;

  private final List<Column> all;
  private final List<Column> holders;

  EndsByName(List<Column> all) {
    this.all = all;
    holders = all.stream().filter(Column::mayHoldNodes).toList();
  }

  /**
   * One pair if the names settle it, several if they leave a choice, and none if they say nothing.
   */
  List<Pair> offers() {
    List<Pair> named = tailsAndHeads();
    List<Pair> roles = roles();
    List<Pair> halves = pairs(where(holders, Kind.TAIL, Kind.HEAD), where(holders, Kind.PERSON));
    if (!named.isEmpty()) {
      Pair pair = named.get(0);
      if (pair.shared() > 0 || (roles.isEmpty() && halves.isEmpty())) {
        return List.of(pair);
      }
      // In an export of tweets, "source" is the app that sent each one.
      if (!halves.isEmpty() && halves.get(0).shared() > 0 && isStray(pair, halves.get(0))) {
        return List.of(halves.get(0));
      }
      boolean doubtful =
          (!pair.isOfOneType() || pair.differsInForm())
              && !halves.isEmpty()
              && halves.get(0).isAlike()
              && isStray(pair, halves.get(0));
      return doubtful ? List.of(halves.get(0), pair) : List.of(pair);
    } else if (!roles.isEmpty()) {
      return roles;
    }
    List<Pair> rest = new ArrayList<>(halves);
    rest.removeIf(pair -> pair.shared() == 0 && !(halves.size() == 1 && pair.isAlike()));
    // Among many columns, "source" may be an app and "parent_id" a comment.
    rest.removeIf(
        pair ->
            holders.size() > 2
                && pair.left().filled() >= ColumnJudge.TELLING_ROWS
                && (pair.shared() == 0 || pair.differsInForm()));
    return rest.isEmpty() ? rest : rest.subList(0, 1);
  }

  /** Whether the end that a rival pair leaves out is a bare "source" or "target" of few values. */
  private static boolean isStray(Pair named, Pair rival) {
    Column out = rival.has(named.left()) ? named.right() : named.left();
    Column in = named.has(rival.left()) ? rival.right() : rival.left();
    return List.of("source", "origin", "target").contains(out.name().key())
        && !out.isNumeric()
        && (out.ids().size() <= in.ids().size() || rival.overlap() >= 0.25);
  }

  private List<Pair> tailsAndHeads() {
    // A name outweighs ids that look like fractions, and a column that is empty so far.
    List<Column> untimed = all.stream().filter(column -> !column.isTime()).toList();
    List<Column> among = holders.size() < 2 ? all : untimed;
    List<Column> tails = where(among, Kind.TAIL);
    List<Column> heads = where(among, Kind.HEAD);
    if (tails.size() > 1 || heads.size() > 1) {
      // "source,target,start,end" has times in its last two.
      tails = keep(tails, column -> !column.name().key().equals("start"));
      heads = keep(heads, column -> !column.name().key().equals("end"));
    }
    // A plain "source" wins over "sender_email", wherever it stands.
    Comparator<Column> plainFirst = Comparator.comparing(column -> !column.name().stem().isEmpty());
    return pairs(
        tails.stream().sorted(plainFirst).toList(), heads.stream().sorted(plainFirst).toList());
  }

  /** The best pair for each relation, such as retweets and quotes, that the header names. */
  private List<Pair> roles() {
    List<Column> roles =
        keep(
            where(holders, Kind.INFLUENCER, Kind.AUDIENCE),
            column -> !(column.countsPeople() && holders.size() > 2));
    List<Pair> opposed = new ArrayList<>(pairs(roles, roles));
    opposed.removeIf(pair -> pair.left().name().lean() == pair.right().name().lean());
    List<Pair> withPeople = pairs(roles, where(holders, Kind.PERSON));
    // Beside "user", a "retweet_user" and a "quoted_user" are two relations, not the ends of one.
    opposed.removeIf(
        pair -> !withPeople.isEmpty() && pair.left().name().kind() == pair.right().name().kind());
    List<Pair> found = opposed.isEmpty() ? withPeople : opposed;
    if (found.isEmpty()) {
      found = pairs(roles, where(holders, Kind.TAIL, Kind.HEAD));
    }
    List<Pair> offers = new ArrayList<>();
    for (Pair pair : found) {
      boolean fits =
          (pair.shared() > 0 || pair.isOfOneType())
              && !(holders.size() > 2 && pair.left().name().isEnd() && pair.isMostlyLoops());
      if (fits && offers.stream().noneMatch(offer -> relation(offer).equals(relation(pair)))) {
        offers.add(pair);
      }
    }
    return offers;
  }

  private static List<String> relation(Pair pair) {
    return List.of(pair.left().name(), pair.right().name()).stream()
        .filter(ColumnName::isRole)
        .map(ColumnName::stem)
        .sorted()
        .toList();
  }

  /** Those that share ids come first, then those of one type, each from left to right. */
  private static List<Pair> pairs(List<Column> ones, List<Column> others) {
    List<Pair> pairs = new ArrayList<>();
    for (Column one : ones) {
      others.stream()
          .filter(other -> other != one)
          .forEach(other -> pairs.add(Pair.of(one, other)));
    }
    pairs.sort(Comparator.comparingInt(pair -> pair.shared() > 0 ? 0 : pair.isOfOneType() ? 1 : 2));
    return pairs;
  }

  private static List<Column> where(List<Column> columns, Kind... kinds) {
    return keep(columns, column -> List.of(kinds).contains(column.name().kind()));
  }

  private static List<Column> keep(List<Column> columns, Predicate<Column> test) {
    return columns.stream().filter(test).limit(MOST_OF_A_KIND).toList();
  }
}
