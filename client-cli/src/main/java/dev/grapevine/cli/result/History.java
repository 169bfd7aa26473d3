package dev.grapevine.cli.result;

import dev.grapevine.client.SolveListener;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Shows a solve's updates as they come, and keeps what a report needs of them. */
public final class History implements SolveListener {
  private final Progress progress;
  private final String prefix;
  private final List<Result> rounds = new ArrayList<>();
  private @Nullable GraphInfo graph;

  /** The prefix goes before each line of progress. */
  public History(Progress progress, String prefix) {
    this.progress = progress;
    this.prefix = prefix;
  }

  @Override
  public void onLoading(double fraction) {
    progress.loading(fraction);
  }

  @Override
  public void onGraph(GraphInfo graph) {
    this.graph = graph;
    progress.say(prefix + Progress.bar(0) + " sampling");
  }

  @Override
  public boolean onResult(Result result) {
    progress.result(prefix, result);
    rounds.add(
        result.toBuilder().clearSelection().clearGroups().clearTables().clearNotes().build());
    return true;
  }

  /** The bounds and costs of each answer so far. */
  public List<Result> rounds() {
    return rounds;
  }

  public Optional<GraphInfo> graph() {
    return Optional.ofNullable(graph);
  }
}
