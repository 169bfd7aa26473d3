package dev.grapevine.cli.solve;

import dev.grapevine.cli.network.Chances;
import dev.grapevine.cli.network.Chances.Pair;
import dev.grapevine.cli.network.Network;
import dev.grapevine.cli.network.Node;
import dev.grapevine.cli.report.Page;
import dev.grapevine.cli.report.Plot;
import dev.grapevine.cli.report.Plot.Axis;
import dev.grapevine.cli.report.Plot.Scale;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.v1.Result;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a report says of how far the message or the rumor gets: by when, and to whom. */
final class Spread {
  /** The chance from which a node counts as being at risk. */
  static final double AT_RISK = 0.25;

  private static final List<Double> LEVELS = List.of(0.9, 0.5, AT_RISK, 0.1, 0.01);
  private static final int MOST_AT_RISK_DRAWN = 50;
  private static final int MOST_POINTS = 200;
  private static final int MOST_LISTED = 10;

  /** The lists leave out the sources and the chosen nodes, which lead the rankings. */
  private static final int MOST_CANDIDATES = 1000;

  /** The plot ends where both lines have come this near to their ends. */
  private static final double NEARLY_ALL = 0.995;

  /** The "loss" of "loss avoided". */
  private static final Pattern COUNTED = Pattern.compile("(\\p{L}+) \\p{L}+ed\\b.*");

  private final Result result;
  private final Network network;
  private final Map<String, Pair> steps;
  private final boolean rumor;
  private final boolean fromNothing;

  /** What the two sides differ in. */
  private final String choice;

  private List<Node> helped = List.of();
  private List<Node> atRisk = List.of();

  Spread(Result result, Network network) {
    this.result = result;
    this.network = network;
    steps = Chances.byStep(result);
    // A selection raises the chances of a message, and lowers those of a rumor.
    double change =
        Stream.concat(network.chances().values().stream(), steps.values().stream())
            .mapToDouble(Pair::change)
            .sum();
    rumor = change < 0 || (change == 0 && network.hasRumor());
    fromNothing =
        !rumor
            && Stream.concat(network.chances().values().stream(), steps.values().stream())
                .allMatch(pair -> pair.without() == 0);
    // Where boosts are scored, the seeds spread the message on both sides.
    boolean boosts =
        result.getSelectionList().stream().anyMatch(pick -> pick.getRole().equals("boost"));
    choice = boosts && !fromNothing ? "the boosts" : "the chosen nodes";
  }

  boolean isOfRumor() {
    return rumor;
  }

  /** Whether no one hears the message without the selection, so that each change is a chance. */
  boolean startsFromNothing() {
    return fromNothing;
  }

  /** The ids of the nodes that a picture should not leave out, once the lists are fetched. */
  List<String> mostAtRisk() {
    return atRisk.stream()
        .filter(node -> node.chances().orElseThrow().with() >= AT_RISK)
        .limit(MOST_AT_RISK_DRAWN)
        .map(Node::id)
        .toList();
  }

  /** Finds the nodes to list. Only the server knows their names, and which are sources. */
  void fetchLists() {
    helped = fromNothing ? List.of() : top(pair -> rumor ? -pair.change() : pair.change());
    atRisk = rumor ? top(Pair::with) : List.of();
  }

  boolean hasSteps() {
    return !steps.isEmpty();
  }

  void addSteps(Page page, boolean evaluated) {
    Matcher counted = COUNTED.matcher(result.getObjectiveName());
    Plot plot =
        Plot.lines(
            new Axis("step", Scale.COUNT),
            new Axis((counted.matches() ? counted.group(1) : "total") + " so far", Scale.LINEAR));
    String without = "without " + choice;
    plot.setApart(without);
    List<Map.Entry<String, Pair>> rows = List.copyOf(steps.entrySet());
    int last = lastToShow(List.copyOf(steps.values()));
    for (int row = 0; row <= last; row++) {
      if (row % (last / MOST_POINTS + 1) == 0 || row == last) {
        double step = Double.parseDouble(rows.get(row).getKey());
        plot.add(without, step, rows.get(row).getValue().without());
        plot.add("with them", step, rows.get(row).getValue().with());
      }
    }
    Pair end = rows.get(rows.size() - 1).getValue();
    page.plot(
        "How far the " + (rumor ? "rumor" : "message") + " gets",
        ("On average it ends at " + Text.brief(end.with()) + " with " + choice + ", and at ")
            + (Text.brief(end.without()) + " without them.")
            + " In one step it passes from a node to the next."
            + (evaluated
                ? ""
                : " New simulations made this, so it may differ a little from the answer."),
        plot);
  }

  void addLists(Page page) {
    String chance = rumor ? "believing the rumor" : "adopting the message";
    page.smallTable(
        rumor ? "How many are at risk" : "How many are likely to be reached",
        "The number of nodes with such a chance of "
            + chance
            + ", without "
            + choice
            + " and with them. --table nodes=FILE saves each node's chance.",
        levels());
    page.smallTable(
        rumor ? "Who is protected most" : "Whose chance rises most",
        "The largest changes in the chance of " + chance + ".",
        table(helped));
    page.smallTable(
        "Who is still at risk",
        "The highest chances that remain, apart from the sources.",
        table(atRisk));
  }

  private TextTable levels() {
    Collection<Pair> all = network.chances().values();
    TextTable table = TextTable.of("chance", "without", "with");
    for (double level : all.isEmpty() ? List.<Double>of() : LEVELS) {
      table.add(
          Text.briefPercent(level) + " or more",
          Text.count(all.stream().filter(pair -> pair.without() >= level).count()),
          Text.count(all.stream().filter(pair -> pair.with() >= level).count()));
    }
    return table;
  }

  private static int lastToShow(List<Pair> totals) {
    int last = totals.size() - 1;
    while (last > 1
        && totals.get(last - 1).with() >= NEARLY_ALL * totals.get(totals.size() - 1).with()
        && totals.get(last - 1).without() >= NEARLY_ALL * totals.get(totals.size() - 1).without()) {
      last--;
    }
    return last;
  }

  private List<Node> top(ToDoubleFunction<Pair> score) {
    List<String> ranked =
        network.chances().entrySet().stream()
            .filter(row -> score.applyAsDouble(row.getValue()) > 0)
            .sorted(Comparator.comparingDouble(row -> -score.applyAsDouble(row.getValue())))
            .limit(MOST_CANDIDATES)
            .map(Map.Entry::getKey)
            .toList();
    return network.find(ranked).stream().filter(node -> node.roles().isEmpty()).toList();
  }

  private static TextTable table(List<Node> nodes) {
    TextTable table = TextTable.of("node", "without", "with");
    for (Node node : nodes.subList(0, Math.min(MOST_LISTED, nodes.size()))) {
      Pair pair = node.chances().orElseThrow();
      table.add(node.caption(), Text.percent(pair.without()), Text.percent(pair.with()));
    }
    return table;
  }
}
