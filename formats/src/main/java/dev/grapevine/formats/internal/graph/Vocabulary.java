package dev.grapevine.formats.internal.graph;

import dev.grapevine.formats.internal.rows.Columns;
import java.util.List;
import java.util.Set;

/** The words by which files name the columns of an edge, in the form of {@link Columns#key}. */
public final class Vocabulary {
  private static final Set<String> TAILS =
      Set.of(
          "source", "src", "from", "tail", "start", "origin", "sender", "ego", "parent", "u", "i");
  private static final Set<String> HEADS =
      Set.of(
          "target",
          "tgt",
          "dst",
          "dest",
          "destination",
          "to",
          "head",
          "end",
          "receiver",
          "recipient",
          "alter",
          "child",
          "sink",
          "v",
          "j");
  private static final List<String> NOUNS =
      List.of("numeric", "node", "vertex", "user", "person", "name", "id");

  /** From the surest to the least sure. */
  private static final List<String> WEIGHTS =
      List.of("probability", "prob", "p", "weight", "weights", "w", "value", "strength");

  private Vocabulary() {}

  /** As in "Source", "from_id", "FromNodeId" or "node_1". */
  public static boolean isTail(String name) {
    return isEnd(name, TAILS, "1", "a");
  }

  public static boolean isHead(String name) {
    return isEnd(name, HEADS, "2", "b");
  }

  /** The place of the name that most surely stands for a weight, or -1. */
  public static int weightAmong(List<String> names) {
    List<String> keys =
        names.stream().map(name -> Columns.key(name).replaceAll("^edge|percent$", "")).toList();
    return WEIGHTS.stream().mapToInt(keys::indexOf).filter(at -> at >= 0).findFirst().orElse(-1);
  }

  private static boolean isEnd(String name, Set<String> words, String digit, String letter) {
    String key = Columns.key(name);
    String rest = key;
    for (String noun : NOUNS) {
      rest = rest.replace(noun, "");
    }
    return words.contains(rest)
        || (!rest.equals(key) && (rest.equals(digit) || rest.equals(letter)));
  }
}
