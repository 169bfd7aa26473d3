package dev.grapevine.cli.compare;

import dev.grapevine.cli.report.Page;
import dev.grapevine.cli.report.Plot;
import dev.grapevine.cli.report.Plot.Axis;
import dev.grapevine.cli.report.Plot.Scale;
import dev.grapevine.cli.result.Objective;
import dev.grapevine.cli.result.ResultText;
import dev.grapevine.cli.result.Summary;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.Solver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The page of a comparison: lines over a sweep of numbers, and otherwise bars. */
final class CompareReport {
  private final Comparison comparison;
  private final List<Comparison.Row> rows;
  private final List<String> algorithms;

  private CompareReport(Comparison comparison) {
    this.comparison = comparison;
    this.rows = new ArrayList<>(comparison.rows);
    this.algorithms = rows.stream().map(Comparison.Row::name).distinct().toList();
    if (comparison.sweep.isNumeric()) {
      rows.sort(Comparator.comparingDouble(row -> Double.parseDouble(row.value())));
    }
  }

  static Page of(Solver solver, List<String> arguments, Comparison comparison) {
    return new CompareReport(comparison).page(solver, arguments);
  }

  private Page page(Solver solver, List<String> arguments) {
    Sweep sweep = comparison.sweep;
    String objective = comparison.objectiveName();
    boolean shares = rows.stream().allMatch(row -> Objective.of(row.result()).isShare());
    Page page =
        new Page(
            solver.getFamily()
                + ": "
                + String.join(", ", rows.stream().map(CompareReport::title).distinct().toList())
                + (sweep.varies() ? " over " + sweep.name() : ""),
            Text.capitalize(solver.getSummary()));
    page.question(
        comparison.graph().stream().map(info -> ResultText.question(solver, info)).toList(),
        "compare",
        arguments);
    page.words("What is certified", comparison.remarks());
    page.table("Results", ComparisonTable.of(comparison));
    page.plot(
        Text.capitalize(objective),
        "Estimates. The table has their intervals.",
        plot(
            new Axis(objective, shares ? Scale.PERCENT : Scale.LINEAR),
            r -> r.getObjective().getEstimate()));
    page.plot(
        "Nodes needed",
        "How many nodes were chosen to meet the goal.",
        plot(
            new Axis("nodes", Scale.COUNT),
            r -> Summary.hasGoal(r) ? r.getSelectionCount() : Double.NaN));
    page.plot(
        "Certified part of the optimum",
        "Each answer is proved to reach at least this.",
        plot(
            new Axis("certified", Scale.PERCENT),
            r -> r.hasCertifiedRatio() ? r.getCertifiedRatio() : Double.NaN));
    page.plot(
        "Time",
        "From the loaded graph to the result.",
        plot(new Axis("seconds", Scale.LINEAR), r -> r.getStats().getSolveSeconds()));
    page.plot(
        "The worst-off group",
        "The smallest share of any group. Estimates.",
        plot(
            new Axis("worst share", Scale.PERCENT),
            r -> Comparison.worstShare(r).orElse(Double.NaN)));
    if (sweep.isNumeric() && !shares) {
      page.plot(
          "The trade-off",
          "The objective against the worst-off group's share, as " + sweep.name() + " grows.",
          tradeOff(objective));
    }
    return page;
  }

  private static String title(Comparison.Row row) {
    return row.isGiven() ? "your selection" : row.name();
  }

  private Plot plot(Axis y, ToDoubleFunction<Result> measure) {
    Sweep sweep = comparison.sweep;
    List<String> names = sweep.varies() ? sweep.values().stream().distinct().toList() : algorithms;
    Plot plot =
        sweep.isNumeric()
            ? Plot.lines(new Axis(sweep.name(), Scale.FITTED), y)
            : Plot.bars(new Axis(sweep.varies() ? sweep.name() : "algorithm", names), y);
    for (Comparison.Row row : rows) {
      plot.add(
          sweep.varies() ? row.name() : y.label(),
          sweep.isNumeric()
              ? Double.parseDouble(row.value())
              : names.indexOf(sweep.varies() ? row.value() : row.name()),
          measure.applyAsDouble(row.result()));
    }
    return plot;
  }

  private Plot tradeOff(String objective) {
    Plot plot =
        Plot.lines(new Axis("worst share", Scale.PERCENT), new Axis(objective, Scale.FITTED));
    for (Comparison.Row row : rows) {
      Result result = row.result();
      Comparison.worstShare(result)
          .ifPresent(share -> plot.add(row.name(), share, result.getObjective().getEstimate()));
    }
    return plot;
  }
}
