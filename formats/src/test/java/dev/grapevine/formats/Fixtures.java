package dev.grapevine.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.api.InputException;
import dev.grapevine.engine.graph.internal.Topology;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads texts as graphs, and spells graphs out so that a test can state the right one. */
public final class Fixtures {
  /** Refuses as a server would, so that a damaged count cannot make a test slow. */
  private static final ReadMonitor SMALL_BUDGET =
      new ReadMonitor() {
        @Override
        public void reserve(long totalBytes) {
          if (totalBytes > 4 << 20) {
            throw new InputException(
                InputException.Reason.INVALID_FILE, "graph", "over the budget");
          }
        }
      };

  private Fixtures() {}

  public static GraphData read(String text) {
    return read(text.getBytes(UTF_8));
  }

  public static GraphData read(byte[] bytes) {
    return GraphReader.read(Source.of("g", bytes), ReadOptions.DETECT, ReadMonitor.NONE);
  }

  /** Reads with options in the form "directed=false columns=a,b". */
  public static GraphData read(byte[] bytes, String options) {
    Map<String, String> given = options(options);
    return GraphReader.read(
        Source.of("g", bytes),
        new ReadOptions(
            given.getOrDefault("format", ""),
            Optional.ofNullable(given.get("directed")).map(Boolean::valueOf),
            columns(given),
            text(given),
            given.containsKey("reverse"),
            Repeats.parse(given.getOrDefault("repeats", ""))),
        SMALL_BUDGET);
  }

  public static GraphData read(String text, String options) {
    return read(text.getBytes(UTF_8), options);
  }

  public static Map<String, String> options(String options) {
    return Stream.of(options.split(" "))
        .filter(option -> !option.isEmpty())
        .map(option -> option.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }

  public static List<String> columns(Map<String, String> given) {
    return given.containsKey("columns") ? List.of(given.get("columns").split(",")) : List.of();
  }

  public static TextOptions text(Map<String, String> given) {
    return new TextOptions(
        given.getOrDefault("encoding", ""),
        given.getOrDefault("delimiter", ""),
        Optional.ofNullable(given.get("header")).map(Boolean::valueOf),
        given.getOrDefault("decimal", ""),
        given.getOrDefault("sheet", ""));
  }

  /** The sorted arcs as "tail>head" or "tail>head:weight", with isolated nodes as their ids. */
  public static String arcs(GraphData data) {
    Topology topology = data.topology();
    Optional<ArcColumn> weights = data.arcColumns().stream().filter(ArcColumn::weight).findFirst();
    List<String> parts = new ArrayList<>();
    for (int head = 0; head < topology.nodeCount(); head++) {
      if (topology.inDegree(head) + topology.outDegree(head) == 0) {
        parts.add(data.names().name(head));
      }
      for (int arc = topology.inOffsets()[head]; arc < topology.inOffsets()[head + 1]; arc++) {
        String weight =
            weights.isEmpty()
                ? ""
                : ":" + Float.toString(weights.get().values()[arc]).replaceAll("\\.0$", "");
        parts.add(
            data.names().name(topology.inNeighbors().applyAsInt(arc))
                + ">"
                + data.names().name(head)
                + weight);
      }
    }
    return parts.stream().sorted().collect(Collectors.joining(" "));
  }

  /** The sorted values of a node attribute, as "id=value". */
  public static String attribute(GraphData data, String name) {
    NodeAttribute attribute =
        data.nodeAttributes().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    return IntStream.range(0, data.names().size())
        .filter(node -> attribute.valueOfNode()[node] >= 0)
        .mapToObj(
            node ->
                data.names().name(node)
                    + "="
                    + attribute.values().name(attribute.valueOfNode()[node]))
        .sorted()
        .collect(Collectors.joining(" "));
  }

  public static byte[] resource(String path) {
    try (InputStream in = Fixtures.class.getResourceAsStream("/" + path)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The ids in the order of the nodes. */
  public static List<String> ids(GraphData data) {
    return IntStream.range(0, data.names().size()).mapToObj(data.names()::name).toList();
  }

  public static String notes(GraphData data) {
    return String.join("\n", data.reading().notes());
  }

  /** Checks for an error of one line that has all of these parts. */
  public static void assertRefused(Runnable action, String... parts) {
    assertThatThrownBy(action::run)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(parts)
        .hasMessageNotContaining("\n");
  }
}
