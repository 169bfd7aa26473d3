package dev.grapevine.cli.solve;

import dev.grapevine.cli.network.Chances;
import dev.grapevine.cli.network.Network;
import dev.grapevine.cli.report.Page;
import dev.grapevine.cli.report.Plot;
import dev.grapevine.cli.report.Plot.Axis;
import dev.grapevine.cli.report.Plot.Scale;
import dev.grapevine.cli.result.Objective;
import dev.grapevine.cli.result.ResultText;
import dev.grapevine.cli.result.Summary;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.Solver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The page of one solve or evaluation: first whom to choose and what that does, then the proof. */
final class SolveReport {
  private final Solver solver;
  private final Answered answered;
  private final Result result;
  private final Objective objective;
  private final Network network;
  private final Spread spread;
  private final List<String> omissions = new ArrayList<>();
  private Optional<NetworkPicture> picture = Optional.empty();

  SolveReport(Solver solver, Answered answered, Network network) {
    this.solver = solver;
    this.answered = answered;
    this.network = network;
    result = answered.result();
    objective = Objective.of(result);
    spread = new Spread(result, network);
  }

  /** Asks the server for what the result does not hold. */
  SolveReport fetchNetwork(GraphInfo graph) {
    spread.fetchLists();
    picture =
        network
            .part(graph, spread.mostAtRisk())
            .map(part -> new NetworkPicture(graph, part, spread));
    if (picture.isEmpty()) {
      omit("the network", "this server is too old to send a part of a large graph");
    }
    return this;
  }

  void omit(String what, String why) {
    omissions.add("The report does not draw " + what + ": " + why + ".");
  }

  List<String> omissions() {
    return omissions;
  }

  Page toPage() {
    Page page =
        new Page(
            Summary.headline(result, answered.graph()), String.join(" ", Summary.details(result)));
    addSelection(page);
    if (spread.hasSteps()) {
      spread.addSteps(page, answered.evaluated());
    } else {
      addGains(page);
    }
    page.endRow();
    picture.ifPresent(drawing -> drawing.addTo(page));
    spread.addLists(page);
    // A rumor's three lists fill their row, so its gains go beside the proof.
    if (spread.hasSteps() && !spread.isOfRumor()) {
      addGains(page);
    }
    page.endRow();
    page.plot(
        "How each group fares",
        spread.isOfRumor()
            ? "How much of the harm to each group the chosen nodes prevent."
            : "How much of each group the chosen nodes win.",
        shares());
    page.smallTable("Groups", "Estimates, outside the proof.", ResultText.groups(result));
    page.endRow();
    addProof(page);
    if (spread.hasSteps() && spread.isOfRumor()) {
      addGains(page);
    }
    page.endRow();
    page.question(question(), answered.evaluated() ? "evaluate" : "solve", answered.arguments());
    page.words("More figures", ResultText.metrics(result));
    List<String> notes = new ArrayList<>(omissions);
    notes.addAll(result.getNotesList());
    page.words("Notes", notes);
    for (ResultTable table : result.getTablesList()) {
      if (!Chances.isSuchTable(table)) {
        page.smallTable(
            Text.capitalize(Text.words(table.getName())),
            "--table " + table.getName() + "=FILE saves it.",
            ResultText.table(table));
      }
    }
    return page;
  }

  private void addSelection(Page page) {
    List<String> caption = new ArrayList<>();
    if (hasGains()) {
      caption.add("A node's gain is its part of the total, in " + objective.name() + ".");
    }
    ResultText.negativeGain(result).ifPresent(caption::add);
    page.smallTable(
        result.getSelectionCount() == 1
            ? "The chosen node"
            : "The " + Text.count(result.getSelectionCount(), "chosen node"),
        String.join(" ", caption),
        ResultText.selection(result));
  }

  private void addProof(Page page) {
    page.smallWords("How sure this is", ResultText.verdict(result, answered.evaluated()));
    if (answered.rounds().stream().map(round -> round.getStats().getSamples()).distinct().count()
        > 1) {
      page.plot(
          "How the proof tightened",
          "More samples narrow the gap. This choice and the best possible one both lie within it.",
          bounds());
    }
  }

  private List<String> question() {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        Text.capitalize(solver.getSummary())
            + (answered.evaluated()
                ? ": score the given nodes."
                : ", by the algorithm " + result.getAlgorithm() + "."));
    answered
        .graph()
        .ifPresent(
            graph -> {
              sentences.add("The graph has " + ResultText.describe(graph) + ".");
              ResultText.assumption(graph).ifPresent(sentences::add);
            });
    return sentences;
  }

  /** Rounds grow geometrically, so equal steps are a logarithmic scale. */
  private Plot bounds() {
    Map<Long, Result> bySamples = new LinkedHashMap<>();
    answered.rounds().forEach(round -> bySamples.put(round.getStats().getSamples(), round));
    Plot plot =
        Plot.lines(
            new Axis("samples", bySamples.keySet().stream().map(Text::count).toList()),
            new Axis(objective.name(), objective.isShare() ? Scale.PERCENT : Scale.FITTED));
    int step = 0;
    for (Result round : bySamples.values()) {
      plot.add("estimate", step, round.getObjective().getEstimate());
      plot.add("this choice, at least", step, round.getObjective().getLower());
      if (round.hasOptimumUpperBound()) {
        plot.add("the best, at most", step, round.getOptimumUpperBound());
      }
      step++;
    }
    return plot;
  }

  private boolean hasGains() {
    return result.getSelectionList().stream().anyMatch(pick -> pick.getGain() != 0);
  }

  private void addGains(Page page) {
    Plot plot =
        Plot.lines(
            new Axis("nodes chosen", Scale.COUNT),
            new Axis("total gain", objective.isShare() ? Scale.PERCENT : Scale.LINEAR));
    if (hasGains()) {
      double total = 0;
      plot.add("total gain", 0, total);
      for (int i = 0; i < result.getSelectionCount(); i++) {
        total += result.getSelection(i).getGain();
        plot.add("total gain", i + 1, total);
      }
    }
    page.plot(
        "What more nodes add",
        "The total gain of the first nodes in the list. Where it flattens, one more adds little.",
        plot);
  }

  private Plot shares() {
    List<Group> groups = result.getGroupsList().stream().filter(Group::hasShare).toList();
    Plot plot =
        Plot.bars(
            new Axis("group", groups.stream().map(Group::getName).toList()),
            new Axis("share", Scale.PERCENT));
    for (int i = 0; i < groups.size(); i++) {
      plot.add("share", i, groups.get(i).getShare());
    }
    if (groups.stream().mapToDouble(Group::getShare).distinct().count() > 1) {
      Objective.worstGroup(result).ifPresent(worst -> plot.markBar(groups.indexOf(worst), "worst"));
    }
    return plot;
  }
}
