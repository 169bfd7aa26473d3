package dev.grapevine.tlrm.report;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.tlrm.model.Options;
import dev.grapevine.tlrm.model.Scenario;
import dev.grapevine.tlrm.model.Strata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes how the groups fare into an answer, for solves and evaluations alike. */
public final class GroupReport {

  private static final int MOST_NAMED = 20;

  private final Strata strata;
  private final Groups groups;
  private final int[] atRisk;
  private final Optional<Harmonic> centralities;

  public GroupReport(Problem problem, Run run, Scenario scenario) {
    strata = scenario.strata();
    groups = strata.groups();
    atRisk = strata.atRisk();
    centralities =
        problem.get(Options.DIAGNOSE)
            ? Optional.of(new Harmonic(run, scenario.graph(), groups))
            : Optional.empty();

    named(group -> !strata.isExposed(group))
        .ifPresent(
            names ->
                run.note(
                    "The rumor cannot reach " + names + ", which the worst share leaves out."));
    named(group -> strata.isExposed(group) && !strata.isAtRisk(group))
        .ifPresent(
            names ->
                run.note(
                    "The rumor can reach no one with a loss in "
                        + names
                        + ", which the worst share leaves out."));
  }

  /** Adds the table of groups and the worst share. */
  public Answer withShares(Answer answer, List<Share> shares) {
    if (groups.count() == 0) {
      return answer;
    }
    int[] selected = groups.countAmong(answer.selection().stream().mapToInt(Pick::node).toArray());
    List<GroupOutcome> rows = new ArrayList<>();
    for (int group = 0; group < groups.count(); group++) {
      Share share = shares.get(group);
      rows.add(
          new GroupOutcome(
              groups.name(group),
              share.loss(),
              share.loss() * share.avoided(),
              selected[group],
              strata.isAtRisk(group) ? Map.of("shareMargin", share.margin()) : Map.of()));
    }
    Answer described = answer.withGroups(rows).withMetric("worstShare", worstShare(shares));
    return named(group -> strata.isAtRisk(group) && shares.get(group).loss() == 0)
        .map(
            names ->
                described.withNote(
                    "The rumor can reach "
                        + names
                        + ", but did in no sample; a share that is not known counts as 0."))
        .orElse(described);
  }

  /**
   * Adds the centralities if they were asked for, and explains the group that these shares serve
   * worst.
   */
  public Answer withDiagnosis(Answer answer, List<Share> shares, String selection) {
    if (centralities.isEmpty()) {
      return answer;
    }
    answer = answer.withTable(centralities.get().table());
    if (atRisk.length == 0) {
      return answer;
    }
    int group = worstGroup(shares);
    return answer.withNote(
        String.format(
            Locale.ROOT,
            "Group '%s' is the costliest to protect: %s avoids %.1f%% of its loss. %s",
            groups.name(group),
            selection,
            100 * shares.get(group).avoided(),
            centralities.get().explain(group)));
  }

  double worstShare(List<Share> shares) {
    return atRisk.length == 0 ? Double.NaN : shares.get(worstGroup(shares)).avoided();
  }

  int worstGroup(List<Share> shares) {
    return Arrays.stream(atRisk)
        .boxed()
        .min(Comparator.comparingDouble(group -> shares.get(group).avoided()))
        .orElseThrow();
  }

  /** Such as "groups 'a', 'b'", unless no group passes the test. */
  private Optional<String> named(IntPredicate test) {
    int[] passed = IntStream.range(0, groups.count()).filter(test).toArray();
    if (passed.length == 0) {
      return Optional.empty();
    }
    String more =
        passed.length > MOST_NAMED ? " and " + (passed.length - MOST_NAMED) + " more" : "";
    return Optional.of(
        Arrays.stream(passed)
            .limit(MOST_NAMED)
            .mapToObj(group -> "'" + groups.name(group) + "'")
            .collect(Collectors.joining(", ", passed.length == 1 ? "group " : "groups ", more)));
  }
}
