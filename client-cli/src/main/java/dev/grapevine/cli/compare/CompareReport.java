package dev.grapevine.cli.compare;

import dev.grapevine.cli.report.Page;
import dev.grapevine.cli.report.Plot;
import dev.grapevine.cli.report.Plot.Axis;
import dev.grapevine.cli.report.Plot.Scale;
import dev.grapevine.cli.result.ResultText;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.Solver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** The page of a comparison: lines over a sweep's values, or else bars over the algorithms. */
final class CompareReport {
  private final Comparison comparison;
  private final List<Comparison.Row> rows;
  private final List<String> algorithms;

  private CompareReport(Comparison comparison) {
    this.comparison = comparison;
    this.rows = new ArrayList<>(comparison.rows);
    this.algorithms = rows.stream().map(row -> row.result().getAlgorithm()).distinct().toList();
    if (comparison.sweep.varies()) {
      rows.sort(Comparator.comparingDouble(row -> Double.parseDouble(row.value())));
    }
  }

  static Page of(
      Solver solver, List<String> arguments, Optional<GraphInfo> graph, Comparison comparison) {
    return new CompareReport(comparison).page(solver, arguments, graph);
  }

  private Page page(Solver solver, List<String> arguments, Optional<GraphInfo> graph) {
    Sweep sweep = comparison.sweep;
    String objective = solver.getObjectiveName();
    Page page =
        new Page(
            solver.getFamily()
                + ": "
                + String.join(", ", algorithms)
                + (sweep.varies() ? " over " + sweep.name() : ""),
            Text.capitalize(solver.getSummary()));
    page.question(
        graph.stream().map(info -> ResultText.question(solver, info)).toList(),
        "compare",
        arguments);
    page.words("What is certified", comparison.remarks());
    page.table("Results", comparison.table());
    page.plot(
        Text.capitalize(objective),
        "Estimates. The table has their intervals.",
        plot(new Axis(objective, Scale.LINEAR), r -> r.getObjective().getEstimate()));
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
    if (sweep.varies()) {
      page.plot(
          "The trade-off",
          "The objective against the worst-off group's share, as " + sweep.name() + " grows.",
          tradeOff(objective));
    }
    return page;
  }

  private Plot plot(Axis y, ToDoubleFunction<Result> measure) {
    boolean swept = comparison.sweep.varies();
    Plot plot =
        swept
            ? Plot.lines(new Axis(comparison.sweep.name(), Scale.FITTED), y)
            : Plot.bars(new Axis("algorithm", algorithms), y);
    for (Comparison.Row row : rows) {
      String algorithm = row.result().getAlgorithm();
      plot.add(
          swept ? algorithm : y.label(),
          swept ? Double.parseDouble(row.value()) : algorithms.indexOf(algorithm),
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
          .ifPresent(
              share -> plot.add(result.getAlgorithm(), share, result.getObjective().getEstimate()));
    }
    return plot;
  }
}
