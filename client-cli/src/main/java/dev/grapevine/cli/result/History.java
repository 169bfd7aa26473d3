package dev.grapevine.cli.result;

import dev.grapevine.cli.session.LostServer;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.client.SolveListener;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveOptions;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.StopReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Follows a solve: shows its updates as they come, and keeps what outlasts a lost server. */
public final class History implements SolveListener {
  private final Progress progress;
  private final String prefix;
  private final List<Result> rounds = new ArrayList<>();
  private SolveStatus status;
  private @Nullable GraphInfo graph;
  private @Nullable Result latest;
  private @Nullable GrapevineException loss;

  /** The prefix goes before each line of progress. */
  public History(Progress progress, String prefix) {
    this.progress = progress;
    this.prefix = prefix;
    this.status = SolveStatus.of(prefix, SolveOptions.getDefaultInstance());
  }

  /** Solves. If the server is lost after an answer, this returns that, and keeps the loss. */
  public Result solve(GrapevineClient client, SolveRequest request) {
    status = SolveStatus.of(prefix, request.getOptions());
    try {
      return progress.during(status, () -> client.solve(request, this));
    } catch (GrapevineException e) {
      if (latest == null || !LostServer.caused(e)) {
        throw e;
      }
      if (latest.getStopReason() != StopReason.STOP_REASON_UNSPECIFIED) {
        return latest;
      }
      loss = e;
      return LostServer.last(latest);
    }
  }

  /** What cut the solve short, if the server was lost. */
  public Optional<GrapevineException> loss() {
    return Optional.ofNullable(loss);
  }

  @Override
  public void onLoading(double fraction) {
    status.stage("loading the graph", fraction);
  }

  @Override
  public void onGraph(GraphInfo graph) {
    this.graph = graph;
    status.loaded(progress.seconds());
  }

  @Override
  public boolean onResult(Result result) {
    latest = result;
    progress.result(status, result);
    rounds.add(boundsOf(result));
    return true;
  }

  /** An answer without its long lists. */
  static Result boundsOf(Result result) {
    return result.toBuilder().clearSelection().clearGroups().clearTables().clearNotes().build();
  }

  /** The bounds and costs of each answer so far. */
  public List<Result> rounds() {
    return rounds;
  }

  public Optional<GraphInfo> graph() {
    return Optional.ofNullable(graph);
  }
}
