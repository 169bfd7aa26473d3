package dev.grapevine.cli.solve;

import dev.grapevine.cli.report.Page;
import dev.grapevine.cli.report.Plot;
import dev.grapevine.cli.report.Plot.Axis;
import dev.grapevine.cli.report.Plot.Scale;
import dev.grapevine.cli.result.History;
import dev.grapevine.cli.result.ResultText;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.Solver;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The page of one solve. */
final class SolveReport {
  private static final int MOST_NODES_DRAWN = 500;
  private static final int MOST_ARCS_DRAWN = 10_000;

  private SolveReport() {}

  /** Whether a browser can lay the graph out in a few seconds. */
  static boolean canDraw(GraphInfo graph) {
    return graph.getNodes() <= MOST_NODES_DRAWN && graph.getArcs() <= MOST_ARCS_DRAWN;
  }

  static Page of(
      Solver solver,
      List<String> arguments,
      History history,
      Result result,
      Optional<Plot> network) {
    Page page = new Page(ResultText.headline(result), Text.capitalize(solver.getSummary()));
    page.figures(figures(result));
    page.question(
        history.graph().stream().map(graph -> ResultText.question(solver, graph)).toList(),
        "solve",
        arguments);
    page.words("What is certified", List.of(String.join(" ", ResultText.verdict(result, false))));
    page.plot(
        "The bounds closing",
        "The value of the answer and the optimum both lie between the outer lines.",
        bounds(history.rounds(), result));
    page.plot(
        "Gain by budget",
        "What the first nodes add up to, on the samples that chose them. Not certified.",
        gains(result));
    page.plot(
        "Each group's share",
        "The part of what is at stake in each group that the selection wins. Estimates.",
        shares(result));
    network.ifPresent(plot -> page.plot("The network", "Drag to move, and scroll to zoom.", plot));
    page.words("Estimates outside the certificate", ResultText.metrics(result));
    page.words("Notes", result.getNotesList());
    page.table("Selection", ResultText.selection(result));
    page.table("Groups", ResultText.groups(result));
    for (ResultTable table : result.getTablesList()) {
      page.table(Text.capitalize(Text.words(table.getName())), ResultText.table(table));
    }
    return page;
  }

  private static Map<String, String> figures(Result result) {
    Map<String, String> figures = new LinkedHashMap<>();
    figures.put(ResultText.objectiveName(result), Text.number(result.getObjective().getEstimate()));
    if (result.hasCertifiedRatio()) {
      figures.put("Of the optimum, certified", Text.percentAtLeast(result.getCertifiedRatio()));
    }
    figures.put("Confidence", Text.confidence(result.getConfidence()));
    figures.put("To solve", Text.seconds(result.getStats().getSolveSeconds()));
    return figures;
  }

  /** Rounds grow geometrically, so equal steps are a logarithmic scale. */
  private static Plot bounds(List<Result> rounds, Result result) {
    Map<Long, Result> bySamples = new LinkedHashMap<>();
    rounds.forEach(round -> bySamples.put(round.getStats().getSamples(), round));
    Plot plot =
        Plot.lines(
            new Axis("samples", bySamples.keySet().stream().map(Text::count).toList()),
            new Axis(result.getObjectiveName(), Scale.FITTED));
    int step = 0;
    for (Result round : bySamples.values()) {
      plot.add("estimate", step, round.getObjective().getEstimate());
      plot.add("answer, at least", step, round.getObjective().getLower());
      if (round.hasOptimumUpperBound()) {
        plot.add("optimum, at most", step, round.getOptimumUpperBound());
      }
      step++;
    }
    return plot;
  }

  private static Plot gains(Result result) {
    Plot plot =
        Plot.lines(new Axis("nodes chosen", Scale.COUNT), new Axis("total gain", Scale.LINEAR));
    if (result.getSelectionList().stream().anyMatch(pick -> pick.getGain() != 0)) {
      double total = 0;
      plot.add("total gain", 0, total);
      for (int i = 0; i < result.getSelectionCount(); i++) {
        total += result.getSelection(i).getGain();
        plot.add("total gain", i + 1, total);
      }
    }
    return plot;
  }

  private static Plot shares(Result result) {
    List<Group> groups = result.getGroupsList().stream().filter(Group::hasShare).toList();
    Plot plot =
        Plot.bars(
            new Axis("group", groups.stream().map(Group::getName).toList()),
            new Axis("share", Scale.PERCENT));
    for (int i = 0; i < groups.size(); i++) {
      plot.add("share", i, groups.get(i).getShare());
    }
    return plot;
  }
}
