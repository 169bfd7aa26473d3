package dev.grapevine.cli.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.grapevine.cli.terminal.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The data of one plot, in the form that {@code report.js} draws. */
public final class Plot {
  /** How an axis is laid out. */
  public enum Scale {
    /** Numbers, from zero. */
    LINEAR,
    /** Numbers, over the range of the data. */
    FITTED,
    /** Whole numbers, from zero. */
    COUNT,
    LOG,
    /** Fractions, shown as percentages. */
    PERCENT,
    /** A point's coordinate is a position in the axis's names. */
    NAMES
  }

  /** One axis. */
  public record Axis(String label, Scale scale, List<String> names) {
    public Axis(String label, Scale scale) {
      this(label, scale, List.of());
    }

    public Axis(String label, List<String> names) {
      this(label, Scale.NAMES, names);
    }
  }

  /** How a node is drawn. The legend has this order. */
  public enum Look {
    CHOSEN,
    /** Chosen for another role than the first of the selection. */
    ALSO_CHOSEN,
    GIVEN,
    SOURCE,
    LARGE_CHANGE,
    MEDIUM_CHANGE,
    SMALL_CHANGE,
    AT_RISK,
    PLAIN
  }

  /**
   * A node of a drawing.
   *
   * @param label what stands beside it, or the empty text
   * @param details the lines that show when it is pointed at
   */
  public record Dot(String label, Look look, String legend, List<String> details) {}

  private final JsonObject data = new JsonObject();
  private final Map<String, JsonArray> series = new LinkedHashMap<>();

  private Plot(String kind) {
    data.addProperty("kind", kind);
  }

  public static Plot lines(Axis x, Axis y) {
    return new Plot("line").with("x", x).with("y", y);
  }

  public static Plot bars(Axis x, Axis y) {
    return new Plot("bar").with("x", x).with("y", y);
  }

  /** A drawing of a graph. Each link is two positions in {@code dots}, from tail to head. */
  public static Plot network(List<Dot> dots, List<List<Integer>> links) {
    Plot plot = new Plot("network");
    JsonArray nodes = new JsonArray();
    for (Dot dot : dots) {
      JsonObject json = new JsonObject();
      json.addProperty("label", Text.printable(dot.label()));
      json.addProperty("look", Text.words(dot.look()));
      json.addProperty("legend", Text.printable(dot.legend()));
      json.add("details", texts(dot.details()));
      nodes.add(json);
    }
    JsonArray pairs = new JsonArray();
    links.forEach(link -> pairs.add(numbers(link)));
    plot.data.add("nodes", nodes);
    plot.data.add("links", pairs);
    return plot;
  }

  /** Draws one series in gray, so that the others stand out from it. */
  public void setApart(String name) {
    data.addProperty("apart", Text.printable(name));
  }

  /** Draws the bar at this position in a warning color, with a word above it. */
  public void markBar(int position, String word) {
    data.addProperty("marked", position);
    data.addProperty("mark", word);
  }

  /** Adds a point to the series of this name, unless it lies at infinity. */
  public void add(String name, double x, double y) {
    if (Double.isFinite(x) && Double.isFinite(y)) {
      JsonArray point = new JsonArray();
      point.add(x);
      point.add(y);
      series.computeIfAbsent(name, first -> new JsonArray()).add(point);
    }
  }

  String kind() {
    return data.get("kind").getAsString();
  }

  boolean isEmpty() {
    return series.isEmpty() && !data.has("nodes");
  }

  JsonObject toJson() {
    JsonArray all = new JsonArray();
    series.forEach(
        (name, points) -> {
          JsonObject one = new JsonObject();
          one.addProperty("name", Text.printable(name));
          one.add("points", points);
          all.add(one);
        });
    data.add("series", all);
    return data;
  }

  private Plot with(String name, Axis axis) {
    JsonObject json = new JsonObject();
    json.addProperty("label", Text.printable(axis.label()));
    json.addProperty("scale", Text.words(axis.scale()));
    json.add("names", texts(axis.names()));
    data.add(name, json);
    return this;
  }

  private static JsonArray texts(List<String> texts) {
    JsonArray array = new JsonArray();
    texts.forEach(text -> array.add(Text.printable(text)));
    return array;
  }

  private static JsonArray numbers(List<Integer> numbers) {
    JsonArray array = new JsonArray();
    numbers.forEach(array::add);
    return array;
  }
}
