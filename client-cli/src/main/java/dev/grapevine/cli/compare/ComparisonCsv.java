package dev.grapevine.cli.compare;

import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.v1.Result;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A comparison for programs: unrounded, with the family's metrics, under names that stay. */
final class ComparisonCsv {
  private static final String WORST_SHARE = "worst share";

  private ComparisonCsv() {}

  static String of(Comparison comparison) {
    Sweep sweep = comparison.sweep;
    Set<String> fixed = new HashSet<>(figures(Result.getDefaultInstance()).keySet());
    fixed.addAll(List.of("algorithm", WORST_SHARE));
    String swept = sweep.heading(fixed);
    List<Map<String, String>> all = comparison.rows.stream().map(row -> cells(row, swept)).toList();
    List<String> columns =
        all.stream().flatMap(cells -> cells.keySet().stream()).distinct().toList();
    TextTable table =
        new TextTable(
            columns,
            all.stream()
                .map(cells -> columns.stream().map(name -> cells.getOrDefault(name, "")).toList())
                .toList());
    Set<String> numbers = new HashSet<>(columns);
    numbers.removeAll(List.of("algorithm", "stop", sweep.isNumeric() ? "" : swept));
    StringWriter out = new StringWriter();
    try {
      table.writeCsv(out, numbers);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString();
  }

  private static Map<String, String> cells(Comparison.Row row, String swept) {
    Map<String, String> cells = new LinkedHashMap<>();
    cells.put("algorithm", row.name());
    if (!swept.isEmpty()) {
      cells.put(swept, row.value());
    }
    cells.putAll(figures(row.result()));
    new TreeMap<>(row.result().getMetricsMap())
        .forEach(
            (metric, value) -> {
              String name = Text.words(metric);
              // The metric of this name is the same figure as the column.
              boolean taken = cells.containsKey(name) && !name.equals(WORST_SHARE);
              cells.putIfAbsent(taken ? "metric " + name : name, Text.exact(value));
            });
    return cells;
  }

  private static Map<String, String> figures(Result result) {
    Map<String, String> cells = new LinkedHashMap<>();
    cells.put("selected", Integer.toString(result.getSelectionCount()));
    cells.put("objective", Text.exact(result.getObjective().getEstimate()));
    cells.put("lower", Text.exact(result.getObjective().getLower()));
    cells.put("upper", Text.exact(result.getObjective().getUpper()));
    cells.put(
        "optimum at most",
        result.hasOptimumUpperBound() ? Text.exact(result.getOptimumUpperBound()) : "");
    cells.put(
        "certified", result.hasCertifiedRatio() ? Text.exact(result.getCertifiedRatio()) : "");
    cells.put("samples", Long.toString(result.getStats().getSamples()));
    cells.put("seconds", Text.exact(result.getStats().getSolveSeconds()));
    cells.put("stop", Text.words(result.getStopReason()));
    Comparison.worstShare(result).ifPresent(share -> cells.put(WORST_SHARE, Text.exact(share)));
    cells.put("cached samples", Long.toString(result.getStats().getCachedSamples()));
    return cells;
  }
}
