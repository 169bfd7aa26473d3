package dev.grapevine.cli.compare;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.grapevine.cli.session.LostServer;
import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.StopReason;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;

/** The solves of one comparison, as a table and as JSON. */
final class Comparison {
  /** One solve that ended with an answer. {@code value} is that of the sweep. */
  record Row(String value, Result result) {}

  /** One solve that the server refused, such as a budget that no selection meets. */
  record Refusal(String value, String algorithm, GrapevineException cause) {}

  private static final Set<String> TEXT_COLUMNS = Set.of("algorithm", "stop");

  final Sweep sweep;
  final List<Row> rows = new ArrayList<>();
  final List<Refusal> refusals = new ArrayList<>();

  Comparison(Sweep sweep) {
    this.sweep = sweep;
  }

  static OptionalDouble worstShare(Result result) {
    return result.getGroupsList().stream()
        .filter(Group::hasShare)
        .mapToDouble(Group::getShare)
        .min();
  }

  String label(String algorithm, String value) {
    return algorithm + (sweep.varies() ? ", " + sweep.name() + " = " + value : "");
  }

  /** Rounded for people, and without the family's metrics, which would not fit a line. */
  TextTable table() {
    return table(false);
  }

  String csv() {
    TextTable table = table(true);
    Set<String> numbers = new HashSet<>(table.columns());
    numbers.removeAll(TEXT_COLUMNS);
    StringWriter out = new StringWriter();
    try {
      table.writeCsv(out, numbers);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString();
  }

  /** How to read the table, and what is missing from it. */
  List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    double confidence =
        rows.stream().mapToDouble(row -> row.result().getConfidence()).min().orElseThrow();
    remarks.add(
        "Objective: "
            + rows.get(0).result().getObjectiveName()
            + ". Each row's bounds hold with probability at least "
            + Text.confidence(confidence)
            + ".");
    if (rows.stream().anyMatch(row -> !row.result().hasCertifiedRatio())) {
      remarks.add("A dash stands where no bound or ratio is proved.");
    }
    if (rows.stream().anyMatch(row -> row.result().getStats().getCachedSamples() > 0)) {
      remarks.add("Some rows reused cached samples; --fresh-samples makes their times comparable.");
    }
    if (rows.get(rows.size() - 1).result().getStopReason() == StopReason.STOP_REASON_SERVER_LOST) {
      remarks.add(
          "The server was lost during the last row, which has the best answer that it sent.");
    }
    for (Refusal refusal : refusals) {
      remarks.add(
          (LostServer.caused(refusal.cause()) ? "Lost the server (" : "Refused (")
              + label(refusal.algorithm(), refusal.value())
              + "): "
              + refusal.cause().getMessage());
    }
    return remarks;
  }

  JsonObject toJson() {
    JsonArray runs = new JsonArray();
    for (Row row : rows) {
      JsonObject run = entry(row.result().getAlgorithm(), row.value());
      run.add("result", Json.tree(row.result()));
      runs.add(run);
    }
    JsonArray refused = new JsonArray();
    for (Refusal refusal : refusals) {
      JsonObject run = entry(refusal.algorithm(), refusal.value());
      run.addProperty("reason", refusal.cause().reason().name());
      run.addProperty("message", refusal.cause().getMessage());
      refused.add(run);
    }
    JsonObject json = new JsonObject();
    json.addProperty("family", rows.get(0).result().getFamily());
    if (sweep.varies()) {
      json.addProperty("sweep", sweep.name());
    }
    json.add("runs", runs);
    json.add("refused", refused);
    return json;
  }

  private JsonObject entry(String algorithm, String value) {
    JsonObject entry = new JsonObject();
    entry.addProperty("algorithm", algorithm);
    if (sweep.varies()) {
      entry.addProperty("value", new BigDecimal(value));
    }
    return entry;
  }

  private TextTable table(boolean exact) {
    List<Map<String, String>> all = rows.stream().map(row -> cells(row, exact)).toList();
    List<String> columns =
        all.stream().flatMap(cells -> cells.keySet().stream()).distinct().toList();
    return new TextTable(
        columns,
        all.stream()
            .map(
                cells ->
                    columns.stream().map(c -> cells.getOrDefault(c, exact ? "" : "-")).toList())
            .toList());
  }

  private Map<String, String> cells(Row row, boolean exact) {
    Result result = row.result();
    Interval objective = result.getObjective();
    BiFunction<Double, DoubleFunction<String>, String> show =
        (value, rounded) -> exact ? Text.exact(value) : rounded.apply(value);
    String unproved = exact ? "" : "-";
    Map<String, String> cells = new LinkedHashMap<>();
    cells.put("algorithm", result.getAlgorithm());
    if (sweep.varies()) {
      cells.put(sweep.name(), row.value());
    }
    cells.put("selected", show.apply((double) result.getSelectionCount(), Text::number));
    cells.put("objective", show.apply(objective.getEstimate(), Text::number));
    cells.put("lower", show.apply(objective.getLower(), Text::lowerBound));
    cells.put("upper", show.apply(objective.getUpper(), Text::upperBound));
    cells.put(
        "optimum at most",
        result.hasOptimumUpperBound()
            ? show.apply(result.getOptimumUpperBound(), Text::upperBound)
            : unproved);
    cells.put(
        "certified",
        result.hasCertifiedRatio()
            ? show.apply(result.getCertifiedRatio(), Text::percentAtLeast)
            : unproved);
    cells.put("samples", show.apply((double) result.getStats().getSamples(), Text::number));
    cells.put("seconds", show.apply(result.getStats().getSolveSeconds(), Text::seconds));
    cells.put("stop", Text.words(result.getStopReason()));
    worstShare(result)
        .ifPresent(share -> cells.put("worst share", show.apply(share, Text::percent)));
    if (exact) {
      cells.put("cached samples", Long.toString(result.getStats().getCachedSamples()));
      new TreeMap<>(result.getMetricsMap())
          .forEach((name, value) -> cells.putIfAbsent(Text.words(name), Text.exact(value)));
    }
    return cells;
  }
}
