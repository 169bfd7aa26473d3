package dev.grapevine.server.internal.solving;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.GroupOutcome;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.graph.NodeNames;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.internal.Stages;
import dev.grapevine.formats.DisplayNames;
import dev.grapevine.formats.GraphData;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import java.util.TreeMap;

/** Puts the answers of one solve into the contract's form, with the user's own node ids. */
final class Results {
  private final Result common;
  private final NodeNames ids;
  private final DisplayNames names;
  private final long start;

  /** Every result starts as {@code common}, and counts its time from {@code start}. */
  Results(Result common, GraphData graph, long start) {
    this.common = common;
    ids = graph.names();
    names = DisplayNames.of(graph);
    this.start = start;
  }

  static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }

  Result of(Stages.Outcome outcome) {
    Answer answer = outcome.answer();
    Execution.Usage usage = outcome.usage();
    Result.Builder result = common.toBuilder().putAllMetrics(answer.metrics());
    for (Pick pick : answer.selection()) {
      result
          .addSelectionBuilder()
          .setNode(ids.name(pick.node()))
          .setName(names.name(pick.node()))
          .setRole(pick.role())
          .setGain(pick.gain());
    }
    result
        .getObjectiveBuilder()
        .setEstimate(answer.objective().estimate())
        .setLower(answer.objective().lower())
        .setUpper(answer.objective().upper());
    if (answer.optimumUpperBound().stream().anyMatch(Double::isFinite)) {
      answer.optimumUpperBound().ifPresent(result::setOptimumUpperBound);
      answer.certifiedRatio().ifPresent(result::setCertifiedRatio);
    }
    answer.groups().forEach(group -> result.addGroups(of(group)));
    answer.tables().forEach(table -> result.addTables(of(table)));
    answer
        .stopReason()
        .map(reason -> dev.grapevine.v1.StopReason.valueOf("STOP_REASON_" + reason.name()))
        .ifPresent(result::setStopReason);
    result
        .getStatsBuilder()
        .setSamples(usage.samples())
        .setCachedSamples(usage.cachedSamples())
        .setRemoteSamples(usage.remoteSamples())
        .setSolveSeconds(secondsSince(start));
    return result.addAllNotes(answer.notes()).build();
  }

  private static Group of(GroupOutcome outcome) {
    Group.Builder group =
        Group.newBuilder()
            .setName(outcome.name())
            .setBase(outcome.base())
            .setValue(outcome.value())
            .setSelected(outcome.selected())
            .putAllMetrics(new TreeMap<>(outcome.metrics()));
    outcome.share().ifPresent(group::setShare);
    return group.build();
  }

  private static ResultTable of(Table table) {
    ResultTable.Builder message =
        ResultTable.newBuilder().setName(table.name()).addAllColumns(table.columns());
    table.rows().forEach(row -> message.addRows(ResultTable.Row.newBuilder().addAllCells(row)));
    return message.build();
  }
}
