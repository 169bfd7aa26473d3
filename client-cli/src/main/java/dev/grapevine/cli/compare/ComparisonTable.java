package dev.grapevine.cli.compare;

import dev.grapevine.cli.result.Objective;
import dev.grapevine.cli.result.Summary;
import dev.grapevine.cli.terminal.Decimals;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.v1.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A comparison for people: rounded, with plain headings, and with only the columns that apply. */
final class ComparisonTable {
  private static final String NONE = "-";
  private static final Decimals SECONDS = new Decimals(3);

  private final List<Result> results;
  private final Map<String, List<String>> columns = new LinkedHashMap<>();

  private ComparisonTable(Comparison comparison) {
    this.results = comparison.rows.stream().map(Comparison.Row::result).toList();
  }

  static TextTable of(Comparison comparison) {
    Map<String, List<String>> figures = new ComparisonTable(comparison).figures();
    Map<String, List<String>> all = new LinkedHashMap<>();
    all.put("algorithm", comparison.rows.stream().map(Comparison.Row::name).toList());
    if (comparison.sweep.varies()) {
      List<String> taken = new ArrayList<>(figures.keySet());
      taken.add("algorithm");
      all.put(
          comparison.sweep.heading(taken),
          comparison.rows.stream().map(Comparison.Row::value).toList());
    }
    all.putAll(figures);
    return new TextTable(
        List.copyOf(all.keySet()),
        IntStream.range(0, comparison.rows.size())
            .mapToObj(row -> all.values().stream().map(cells -> cells.get(row)).toList())
            .toList());
  }

  private Map<String, List<String>> figures() {
    Decimals decimals =
        Decimals.of(
            results.stream()
                .filter(result -> !Objective.of(result).isShare())
                .map(Result::getObjective)
                .flatMapToDouble(value -> DoubleStream.of(value.getEstimate(), value.getUpper())));
    add("chosen", result -> Text.count(result.getSelectionCount()));
    add("fewest possible", r -> show(metric(r, "fewestPossible"), Text::number));
    add("cost", r -> show(metric(r, "spent"), Text::number));
    value("expected", r -> r.getObjective().getEstimate(), decimals::number, Text::percent);
    add("share", r -> show(Objective.of(r).part(r).orElse(Double.NaN), Text::percent));
    value("at least", r -> r.getObjective().getLower(), decimals::lowerBound, Text::percentAtLeast);
    value("at most", r -> r.getObjective().getUpper(), decimals::upperBound, Text::percentAtMost);
    value("best found", r -> metric(r, "bestFound"), decimals::number, Text::percent);
    value(
        "best at most",
        r -> r.hasOptimumUpperBound() ? r.getOptimumUpperBound() : Double.NaN,
        decimals::upperBound,
        Text::percentAtMost);
    add(
        "certified",
        r -> r.hasCertifiedRatio() ? Text.percentAtLeast(r.getCertifiedRatio()) : NONE);
    add("worst group", r -> show(Comparison.worstShare(r).orElse(Double.NaN), Text::percent));
    add("seconds", result -> SECONDS.number(result.getStats().getSolveSeconds()));
    add("ended", result -> Text.words(result.getStopReason()));
    // That nothing is certified is worth a column of dashes, unless no ratio was sought.
    boolean seeksRatio = !results.stream().allMatch(Summary::hasGoal);
    columns
        .entrySet()
        .removeIf(
            column ->
                column.getValue().stream().allMatch(NONE::equals)
                    && !(seeksRatio && column.getKey().equals("certified")));
    return columns;
  }

  private void add(String heading, Function<Result, String> cell) {
    columns.put(heading, results.stream().map(cell).toList());
  }

  /** Adds a column in the units of the objective, which a sweep may change from row to row. */
  private void value(
      String heading,
      ToDoubleFunction<Result> figure,
      DoubleFunction<String> asNumber,
      DoubleFunction<String> asShare) {
    add(
        heading,
        r -> show(figure.applyAsDouble(r), Objective.of(r).isShare() ? asShare : asNumber));
  }

  private static double metric(Result result, String name) {
    return result.getMetricsOrDefault(name, Double.NaN);
  }

  private static String show(double figure, DoubleFunction<String> format) {
    return Double.isNaN(figure) ? NONE : format.apply(figure);
  }
}
