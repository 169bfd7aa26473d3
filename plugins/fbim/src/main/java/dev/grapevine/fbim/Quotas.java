package dev.grapevine.fbim;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.Planning;
import dev.grapevine.engine.internal.spread.SpreadSearch;
import dev.grapevine.engine.select.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The groups of a problem with their quotas: what they allow, and how a selection fares on them.
 */
final class Quotas {
  private final Groups groups;
  private final Parameter<?> source;
  private final List<Optional<Quota>> quotas;
  private final boolean allowOutside;

  private Quotas(Problem problem, Parameter<?> source, Groups groups) {
    this.groups = groups;
    this.source = source;
    quotas = Quota.read(problem, source, groups);
    allowOutside = problem.get(Options.ALLOW_OUTSIDE);
  }

  /**
   * Reads the groups, or finds them, and their quotas.
   *
   * @throws InputException if either is missing, given twice or malformed
   */
  static Quotas of(Problem problem, Run run) {
    return of(problem, run, view -> {});
  }

  /** The same. While it looks for communities, {@code progress} gets views of the quotas so far. */
  static Quotas of(Problem problem, Run run, Consumer<Supplier<Quotas>> progress) {
    List<Parameter<?>> given =
        Stream.<Parameter<?>>of(Options.QUOTA, Options.QUOTA_SHARE, Options.QUOTAS)
            .filter(problem::has)
            .toList();
    if (given.isEmpty()) {
      throw InputException.invalid(
          Options.QUOTA,
          "no quota is given; add --quota LEAST..MOST, --quota-share LEAST..MOST or --quotas FILE");
    }
    if (given.size() > 1) {
      throw InputException.invalid(
          given.get(1),
          "--%s and --%s both set the quotas; keep one",
          given.get(0).name(),
          given.get(1).name());
    }
    Function<Groups, Quotas> on = groups -> new Quotas(problem, given.get(0), groups);
    return on.apply(
        TargetGroups.of(problem, run, view -> progress.accept(() -> on.apply(view.get()))));
  }

  Groups groups() {
    return groups;
  }

  /** Has a search {@link #describe} its answers. */
  SpreadSearch.ByGroup byGroup() {
    return new SpreadSearch.ByGroup(groups(), this::describe);
  }

  /**
   * The feasible selections. Each group is a part, and one more part holds the nodes under no
   * quota.
   *
   * @throws InputException if there is none
   */
  Constraint constraint(Problem problem, Run run) {
    NodeSet excluded = problem.get(Common.EXCLUDE);
    int outside = groups.count();
    int[] partByNode = new int[problem.graph().nodeCount()];
    int[] available = new int[outside + 1];
    for (int node = 0; node < partByNode.length; node++) {
      int part = isUnderQuota(node) ? groups.groupOf(node) : outside;
      boolean barred = excluded.contains(node) || (part == outside && !allowOutside);
      partByNode[node] = barred ? Constraint.BARRED : part;
      available[part] += barred ? 0 : 1;
    }
    int[] least = new int[outside + 1];
    int[] most = available.clone();
    for (int group = 0; group < outside; group++) {
      Quota quota = quotas.get(group).orElse(new Quota(0, 0));
      requireMembers(group, quota, available[group]);
      least[group] = quota.least();
      most[group] = Math.min(quota.most(), available[group]);
    }
    int room = Arrays.stream(most).sum();
    int k = problem.find(Planning.K).orElse(room);
    int claimed = Arrays.stream(least).sum();
    if (claimed > k) {
      throw InputException.infeasible(
          source,
          "the lower quotas of %,d groups sum to %d, but k is %d; raise -k, lower the quotas, or keep fewer groups with --target-groups",
          Arrays.stream(least).filter(count -> count > 0).count(),
          claimed,
          k);
    }
    if (room < k && !problem.algorithm().equals("im")) {
      run.note(
          String.format(
              Locale.ROOT,
              "The upper quotas and the groups' sizes leave room for only %d seeds, fewer than k = %d.",
              room,
              k));
    }
    return Planning.refine(problem, Constraint.quotas(Math.min(k, room), partByNode, least, most));
  }

  /**
   * Adds each group's quota and seeds, and the paper's coverage ratio: the part of the groups with
   * a quota that hold a seed and are within it.
   *
   * @param reached how many nodes of each group the selection reaches
   */
  Answer describe(Answer answer, double[] reached) {
    int[] selected = groups.countAmong(seeds(answer));
    List<GroupOutcome> outcomes = new ArrayList<>();
    int covered = 0;
    for (int group = 0; group < selected.length; group++) {
      int seeds = selected[group];
      Optional<Quota> quota = quotas.get(group);
      covered += seeds > 0 && quota.isPresent() && quota.get().admits(seeds) ? 1 : 0;
      // A small group holds few roots, so its estimate may stray past what is certain.
      double value = Math.min(Math.max(reached[group], seeds), groups.size(group));
      outcomes.add(
          new GroupOutcome(
              groups.name(group),
              groups.size(group),
              value,
              seeds,
              quota.map(Quotas::metrics).orElse(Map.of())));
    }
    return answer
        .withGroups(outcomes)
        .withMetric(
            "coverageRatio",
            (double) covered / quotas.stream().filter(Optional::isPresent).count());
  }

  /** Lists the quotas that the selection breaks, in a table. */
  Answer withBreaches(Answer answer) {
    int[] seeds = seeds(answer);
    int[] selected = groups.countAmong(seeds);
    List<List<String>> rows = new ArrayList<>();
    for (int group = 0; group < selected.length; group++) {
      Optional<Quota> quota = quotas.get(group);
      if (quota.isPresent() && !quota.get().admits(selected[group])) {
        rows.add(
            List.of(groups.name(group), quota.get().toString(), Integer.toString(selected[group])));
      }
    }
    long outside = Arrays.stream(seeds).filter(seed -> !isUnderQuota(seed)).count();
    if (outside > 0 && !allowOutside) {
      answer =
          answer.withNote(
              "No quota covers "
                  + outside
                  + " of the seeds, which a solve permits only with --allow-outside.");
    }
    if (!rows.isEmpty()) {
      answer =
          answer.withNote(
              "The selection breaks "
                  + rows.size()
                  + " of the quotas, so it is not feasible and may beat every selection that is.");
    }
    return answer
        .withMetric("brokenQuotas", rows.size())
        .withTable(new Table("broken-quotas", List.of("group", "quota", "selected"), rows));
  }

  private boolean isUnderQuota(int node) {
    return groups.groupOf(node) >= 0 && quotas.get(groups.groupOf(node)).isPresent();
  }

  private void requireMembers(int group, Quota quota, int available) {
    if (quota.least() > available) {
      boolean byExclusion = available < groups.size(group);
      throw InputException.infeasible(
          source,
          "group '%s' needs at least %d seeds, but has only %d nodes%s; lower its quota, or %s",
          groups.name(group),
          quota.least(),
          available,
          byExclusion ? " after --exclude" : "",
          byExclusion ? "exclude fewer" : "drop small groups with --target-groups");
    }
  }

  private static Map<String, Double> metrics(Quota quota) {
    return quota.most() == Quota.UNLIMITED
        ? Map.of("least", (double) quota.least())
        : Map.of("least", (double) quota.least(), "most", (double) quota.most());
  }

  private static int[] seeds(Answer answer) {
    return answer.selection().stream().mapToInt(Pick::node).toArray();
  }
}
