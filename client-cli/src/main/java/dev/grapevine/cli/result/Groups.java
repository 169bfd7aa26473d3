package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.Decimals;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.cli.terminal.TextTable;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** How the groups of a result fare, as a table. */
final class Groups {
  /** More groups than this are listed worst first, since a terminal shows only so many. */
  static final int MOST_SHOWN = 50;

  private Groups() {}

  /** Whether any group fares worse than another. */
  static boolean differ(Result result) {
    return result.getGroupsList().stream()
            .filter(Group::hasShare)
            .mapToDouble(Group::getShare)
            .distinct()
            .count()
        > 1;
  }

  static TextTable table(Result result) {
    List<Group> groups = new ArrayList<>(result.getGroupsList());
    if (groups.size() > MOST_SHOWN) {
      groups.sort(Comparator.comparingDouble(g -> g.hasShare() ? g.getShare() : Double.MAX_VALUE));
    }
    Set<String> metrics = new TreeSet<>();
    groups.forEach(group -> metrics.addAll(group.getMetricsMap().keySet()));
    boolean marked = differ(result);
    double worst = Objective.worstGroup(result).map(Group::getShare).orElse(Double.NaN);
    Decimals bases = Decimals.of(groups.stream().mapToDouble(Group::getBase));
    Decimals values = Decimals.of(groups.stream().mapToDouble(Group::getValue));

    List<List<String>> rows = new ArrayList<>();
    for (Group group : groups) {
      List<String> row = new ArrayList<>();
      row.add(group.getName());
      row.add(Text.count(group.getSelected()));
      row.add(bases.number(group.getBase()));
      row.add(values.number(group.getValue()));
      row.add(group.hasShare() ? Text.percent(group.getShare()) : "-");
      for (String name : metrics) {
        row.add(
            group.containsMetrics(name)
                ? Metrics.format(name, group.getMetricsOrThrow(name))
                : "-");
      }
      if (marked) {
        row.add(group.hasShare() && group.getShare() == worst ? "<- worst" : "");
      }
      rows.add(row);
    }
    return new TextTable(headings(Objective.of(result), metrics, marked), rows);
  }

  private static List<String> headings(Objective objective, Set<String> metrics, boolean marked) {
    boolean counted = objective.noun().equals("nodes");
    List<String> headings = new ArrayList<>(List.of("group", "chosen"));
    headings.add(objective.isPreventing() ? "at risk" : counted ? "size" : "at stake");
    headings.add(objective.participle().isEmpty() ? "won" : objective.participle());
    headings.add("share");
    metrics.forEach(name -> headings.add(Metrics.label(name)));
    if (marked) {
      headings.add("");
    }
    return headings;
  }
}
