package dev.grapevine.formats.internal.foreign;

import dev.grapevine.formats.internal.rows.Numbers;
import dev.grapevine.formats.internal.rows.Splitter;
import dev.grapevine.formats.internal.text.Lines;
import dev.grapevine.formats.internal.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Tells the graph formats that are not read and have no banner, by the shape of their lines. */
public final class BareGraphKinds {
  static final String FROM_GRAPH6 =
      "convert it to an edge list, as with NetworkX's read_graph6 or read_sparse6";

  private static final int MOST_LINES = 200;
  private static final int MOST_TGF_NODES = 50_000;

  private BareGraphKinds() {}

  public static Optional<Foreign> of(Text text) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line : text.head().split("[\r\n]", MOST_LINES)) {
      if (!line.isBlank()) {
        lines.add(line.strip());
      }
    }
    // The last line may be cut short, or hold all the rest.
    if (lines.size() > 1 && !(text.head().endsWith("\n") && lines.size() < MOST_LINES - 1)) {
      lines.remove(lines.size() - 1);
    }
    Foreign kind = null;
    if (lines.isEmpty()) {
      return Optional.empty();
    } else if (isGraph6(lines.get(0)) && (lines.size() == 1 || isGraph6(lines.get(1)))) {
      kind = new Foreign("graph6, sparse6 or digraph6", FROM_GRAPH6);
    } else if (isNTriples(lines)) {
      kind = new Foreign("RDF (N-Triples)", "pass --columns 1,3 to read each triple as an arc");
    } else if (isLgl(lines)) {
      kind = new Foreign("an LGL graph", "convert it with igraph's Read_Lgl and write_ncol");
    } else if (isMultilineAdjacency(lines)) {
      kind =
          new Foreign(
              "a multiline adjacency list",
              "convert it with NetworkX's read_multiline_adjlist and write_edgelist");
    } else if (isTgf(text)) {
      kind = new Foreign("Trivial Graph Format (TGF)", "keep only the lines below its '#'");
    }
    return Optional.ofNullable(kind);
  }

  private static boolean isNTriples(List<String> lines) {
    return lines.stream()
        .filter(line -> !line.startsWith("#"))
        .limit(1)
        .anyMatch(
            line -> line.endsWith(".") && line.matches("(<\\S+>|_:\\S+)\\s+<\\S+>\\s+[<\"_].*"));
  }

  /** One word of the letters from '?' to '~', whose first gives the count of nodes. */
  private static boolean isGraph6(String line) {
    boolean marked = line.startsWith(":") || line.startsWith("&");
    for (int at = marked ? 1 : 0; at < line.length(); at++) {
      if (line.charAt(at) < '?' || line.charAt(at) > '~') {
        return false;
      }
    }
    int nodes = line.charAt(0) - '?';
    return line.length() > 1
        && (line.length() > 3 || line.indexOf('|') < 0)
        && (marked
            || line.startsWith("~")
            || line.length() == 1 + (nodes * (nodes - 1) / 2 + 5) / 6);
  }

  /** Lines "# tail", each above its heads, which may have weights. */
  private static boolean isLgl(List<String> lines) {
    if (!lines.get(0).startsWith("# ")) {
      return false;
    }
    Set<String> tails = new HashSet<>();
    Set<String> heads = new HashSet<>();
    boolean weighted = false;
    for (String line : lines) {
      boolean tail = line.startsWith("# ");
      List<String> words = Splitter.BLANKS.split(tail ? line.substring(2) : line);
      if (words.isEmpty()
          || words.size() > (tail ? 1 : 2)
          || words.get(0).matches(".*[,;|].*")
          || (words.size() == 2 && !Numbers.isNumber(words.get(1)))) {
        return false;
      }
      weighted |= words.size() == 2;
      (tail ? tails : heads).add(words.get(0));
    }
    // An edge list of numbers may have a comment such as "# 2" above each node's arcs.
    boolean underOwnName =
        lines.size() > 1 && lines.get(1).split("\\s", 2)[0].equals(lines.get(0).substring(2));
    return tails.size() > 1
        && !underOwnName
        && (weighted
            ? tails.stream().filter(heads::contains).count() * 2 >= tails.size()
            : !heads.isEmpty())
        && lines.stream()
            .dropWhile(line -> line.startsWith("#"))
            .anyMatch(line -> line.startsWith("#"));
  }

  /** A node and a count, and then that many lines of a neighbor and a dictionary. */
  private static boolean isMultilineAdjacency(List<String> lines) {
    String before = "";
    for (String line : lines) {
      if (line.endsWith("}")) {
        return line.matches("\\S+ \\{.*") && before.matches("\\S+ \\d+");
      }
      before = line;
    }
    return false;
  }

  /** Lines of a new id and perhaps a label, then a lone "#", then edges between those ids. */
  private static boolean isTgf(Text text) throws IOException {
    Set<String> ids = new HashSet<>();
    Set<String> labels = new HashSet<>();
    try (Lines lines = text.lines()) {
      while (lines.next() && ids.size() < MOST_TGF_NODES) {
        List<String> words = Splitter.BLANKS.split(lines.text());
        if (words.equals(List.of("#"))) {
          List<String> edge = lines.next() ? Splitter.BLANKS.split(lines.text()) : List.of();
          return edge.size() > 1
              && ids.containsAll(edge.subList(0, 2))
              && labels.stream().noneMatch(ids::contains);
        } else if (!words.isEmpty()) {
          String id = words.get(0);
          String label = words.size() > 1 && !words.get(1).equals(id) ? words.get(1) : "";
          // Programs number the nodes of a long file. A CSV has a new first word on every line too.
          boolean fits = ids.size() < MOST_LINES ? id.length() <= 100 : Numbers.whole(id) >= 0;
          if (!fits || label.length() > 100 || !ids.add(id) || ids.contains(label)) {
            return false;
          }
          labels.add(label);
        }
      }
    }
    return false;
  }
}
