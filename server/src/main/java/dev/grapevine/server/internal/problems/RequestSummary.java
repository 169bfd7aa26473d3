package dev.grapevine.server.internal.problems;

import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.files.FileMessages;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.NodeList;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Table;
import dev.grapevine.v1.Value;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What a request asks, in a few short texts for listings and the log. */
public final class RequestSummary {
  private static final int MOST_PARAMETERS = 16;
  private static final int LONGEST_TEXT = 60;

  private RequestSummary() {}

  /** The name of the stored graph, or of the file. */
  public static String graph(Graph graph) {
    return graph.hasFile() ? file(graph.getFile()) : shorten(graph.getName());
  }

  /** The parameters by name. A list gives only its length, and a table its file. */
  public static Map<String, String> parameters(Problem problem) {
    Map<String, String> texts = new TreeMap<>();
    new TreeMap<>(problem.getParametersMap())
        .entrySet().stream()
            .limit(MOST_PARAMETERS)
            .forEach(entry -> texts.put(shorten(entry.getKey()), shorten(text(entry.getValue()))));
    return texts;
  }

  /** Parameters as one text, such as "k=10 model=lt". */
  public static String line(Map<String, String> parameters) {
    return new TreeMap<>(parameters)
        .entrySet().stream().map(Object::toString).collect(Collectors.joining(" "));
  }

  private static String text(Value value) {
    return switch (value.getKindCase()) {
      case NUMBER -> Wording.number(value.getNumber());
      case TEXT -> value.getText();
      case FLAG -> String.valueOf(value.getFlag());
      case RANGE ->
          Wording.number(value.getRange().getLeast())
              + ".."
              + (value.getRange().hasMost() ? Wording.number(value.getRange().getMost()) : "");
      case NODES -> nodes(value.getNodes());
      case TABLE -> table(value.getTable());
      case KIND_NOT_SET -> "";
    };
  }

  private static String nodes(NodeList nodes) {
    int count = nodes.getIdsCount();
    String listed = count + (count == 1 ? " node" : " nodes");
    if (!nodes.hasTable()) {
      return listed;
    }
    return table(nodes.getTable()) + (count == 0 ? "" : " and " + listed);
  }

  private static String table(Table table) {
    return table.hasFile() ? file(table.getFile()) : String.join(",", table.getColumnsList());
  }

  /** Without its folders, which say little and may be long. */
  private static String file(File file) {
    String name = FileMessages.name(file);
    return shorten(name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1));
  }

  private static String shorten(String text) {
    return text.codePointCount(0, text.length()) <= LONGEST_TEXT
        ? text
        : text.substring(0, text.offsetByCodePoints(0, LONGEST_TEXT)) + "...";
  }
}
