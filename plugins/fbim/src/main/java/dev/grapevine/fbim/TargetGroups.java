package dev.grapevine.fbim;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Groups;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The disjoint groups that quotas apply to: the user's own, or the graph's communities. */
final class TargetGroups {
  /** One row of the membership table, here and in the message that carries it. */
  private static final long BYTES_PER_ROW = 250;

  private TargetGroups() {}

  /** While it looks for communities, {@code progress} gets views of the groups so far. */
  static Groups of(Problem problem, Run run, Consumer<Supplier<Groups>> progress) {
    if (problem.has(Options.GROUPS) == problem.has(Options.COMMUNITIES)) {
      throw InputException.invalid(
          Options.GROUPS,
          problem.has(Options.GROUPS)
              ? "--groups and --communities both set the groups; keep one"
              : "no groups are given; add --groups FILE, or find them with --communities louvain");
    }
    return largest(
        problem,
        run,
        all(problem, run, view -> progress.accept(() -> largest(problem, run, view.get()))));
  }

  /** Adds the groups' membership to the final answer, if the user asked for it. */
  static void attachMembership(Problem problem, Run run, Groups groups) {
    if (problem.get(Options.MEMBERSHIP) || problem.tables().contains("membership")) {
      run.attach(membership(problem.graph(), run, groups));
    }
  }

  private static Groups all(Problem problem, Run run, Consumer<Supplier<Groups>> progress) {
    if (problem.has(Options.COMMUNITIES)) {
      return problem
          .graph()
          .derived(Communities.class, Communities::new)
          .find(problem, run, progress);
    }
    Groups groups = problem.get(Options.GROUPS);
    requireDisjoint(problem.graph(), groups);
    return groups;
  }

  /** Keeps the groups in their order, and among groups of one size prefers the earlier. */
  private static Groups largest(Problem problem, Run run, Groups groups) {
    int wanted = problem.find(Options.TARGET_GROUPS).orElse(groups.count());
    if (wanted > groups.count()) {
      run.note("There are only " + groups.count() + " groups, so --target-groups keeps them all.");
    }
    if (wanted >= groups.count()) {
      return groups;
    }
    Map<String, int[]> kept = new LinkedHashMap<>();
    IntStream.range(0, groups.count())
        .boxed()
        .sorted(Comparator.comparingInt(group -> -groups.size(group)))
        .limit(wanted)
        .sorted()
        .forEach(group -> kept.put(groups.name(group), groups.members(group)));
    return new Groups(problem.graph().nodeCount(), kept);
  }

  private static Table membership(Graph graph, Run run, Groups groups) {
    List<List<String>> rows = new ArrayList<>();
    for (int group = 0; group < groups.count(); group++) {
      run.reserve(BYTES_PER_ROW * groups.size(group));
      for (int node : groups.members(group)) {
        run.checkpoint();
        rows.add(List.of(graph.names().name(node), groups.name(group)));
      }
    }
    return new Table("membership", List.of("node", "group"), rows);
  }

  private static void requireDisjoint(Graph graph, Groups groups) {
    for (int node = 0; node < graph.nodeCount(); node++) {
      if (groups.countOf(node) > 1) {
        throw InputException.invalid(
            Options.GROUPS,
            "node '%s' is in the groups '%s' and '%s', but groups with quotas may not overlap; keep it in one",
            graph.names().name(node),
            groups.name(groups.groupOf(node, 0)),
            groups.name(groups.groupOf(node, 1)));
      }
    }
  }
}
