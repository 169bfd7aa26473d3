package dev.grapevine.cli.compare;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.grapevine.cli.result.Objective;
import dev.grapevine.cli.result.ResultText;
import dev.grapevine.cli.result.Summary;
import dev.grapevine.cli.session.LostServer;
import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.Text;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.StopReason;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** The rows of one comparison, with what must be said of them, and as JSON. */
final class Comparison {
  /**
   * One answer.
   *
   * @param name that of the algorithm
   * @param value that of the sweep
   * @param isGiven whether it scores the user's own selection
   */
  record Row(String name, String value, Result result, boolean isGiven) {}

  /** One solve that the server refused, such as a budget that no selection meets. */
  record Refusal(String value, String algorithm, GrapevineException cause) {}

  final Sweep sweep;
  final List<Row> rows = new ArrayList<>();
  final List<Refusal> refusals = new ArrayList<>();

  /** The graph of each row. They differ at most in their probabilities. */
  final List<GraphInfo> graphs = new ArrayList<>();

  Comparison(Sweep sweep) {
    this.sweep = sweep;
  }

  static OptionalDouble worstShare(Result result) {
    return Objective.worstGroup(result).stream().mapToDouble(Group::getShare).findFirst();
  }

  /** The graph, without its probabilities where the rows differ in them. */
  Optional<GraphInfo> graph() {
    boolean alike = graphs.stream().map(GraphInfo::getProbability).distinct().count() == 1;
    return graphs.stream()
        .findFirst()
        .map(graph -> alike ? graph : graph.toBuilder().clearProbability().build());
  }

  /** What the objective counts. A sweep may change that. */
  String objectiveName() {
    return rows.stream()
        .map(row -> Objective.of(row.result()).name())
        .distinct()
        .collect(Collectors.joining(", or "));
  }

  String label(String algorithm, String value) {
    return algorithm + (sweep.varies() ? ", " + sweep.name() + " = " + value : "");
  }

  /** How to read the table, and what is missing from it. */
  List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    double confidence =
        rows.stream().mapToDouble(row -> row.result().getConfidence()).min().orElseThrow();
    remarks.add(
        "Objective: "
            + objectiveName()
            + ". 'At least' and 'at most' bound its mean over many campaigns, not one campaign.");
    if (!rows.stream().allMatch(row -> Summary.hasGoal(row.result()))) {
      remarks.add(
          "'Certified' is the part of the best possible that a row is proved to reach."
              + (rows.stream().allMatch(row -> row.result().hasCertifiedRatio())
                  ? ""
                  : " A dash stands where no bound or ratio is proved."));
    }
    remarks.add(
        "Each row's bounds hold with probability at least " + Text.confidence(confidence) + ".");
    if (rows.stream().anyMatch(Row::isGiven)) {
      remarks.add(
          "'Given' is your own selection, held fixed and set against the best choice for its row.");
    }
    graphs.stream().flatMap(g -> ResultText.assumption(g).stream()).limit(1).forEach(remarks::add);
    if (rows.stream().anyMatch(row -> row.result().getStats().getCachedSamples() > 0)) {
      remarks.add("Some rows reused cached samples; --fresh-samples makes their times comparable.");
    }
    if (rows.get(rows.size() - 1).result().getStopReason() == StopReason.STOP_REASON_SERVER_LOST) {
      remarks.add(
          "The server was lost during the last row, which has the best answer that it sent.");
    }
    for (Refusal refusal : refusals) {
      remarks.add(
          (LostServer.caused(refusal.cause()) ? "Lost the server (" : "Refused (")
              + label(refusal.algorithm(), refusal.value())
              + "): "
              + refusal.cause().getMessage());
    }
    return remarks;
  }

  JsonObject toJson() {
    JsonArray runs = new JsonArray();
    for (Row row : rows) {
      JsonObject run = entry(row.name(), row.value());
      run.add("result", Json.tree(row.result()));
      runs.add(run);
    }
    JsonArray refused = new JsonArray();
    for (Refusal refusal : refusals) {
      JsonObject run = entry(refusal.algorithm(), refusal.value());
      run.addProperty("reason", refusal.cause().reason().name());
      run.addProperty("message", refusal.cause().getMessage());
      refused.add(run);
    }
    JsonObject json = new JsonObject();
    json.addProperty("family", rows.get(0).result().getFamily());
    if (sweep.varies()) {
      json.addProperty("sweep", sweep.name());
    }
    json.add("runs", runs);
    json.add("refused", refused);
    return json;
  }

  private JsonObject entry(String algorithm, String value) {
    JsonObject entry = new JsonObject();
    entry.addProperty("algorithm", algorithm);
    if (sweep.varies()) {
      entry.add(
          "value",
          Sweep.isNumber(value)
              ? new JsonPrimitive(new BigDecimal(value))
              : new JsonPrimitive(value));
    }
    return entry;
  }
}
