package dev.grapevine.server.internal.solving;

import dev.grapevine.server.internal.scheduling.Replies;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.LoadProgress;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveResponse;
import org.jspecify.annotations.Nullable;

/**
 * The updates of one {@code Solve} call. A solve that starts again after its trial gives the same
 * answers again, and the client hears only those that go further.
 */
final class SolveStream {
  private boolean described;
  private @Nullable Result best;
  private long heardSamples = -1;

  /** Takes the updates of one run. */
  synchronized SolveRunner.Listener listener(Replies<SolveResponse> replies) {
    heardSamples = best == null ? -1 : best.getStats().getSamples();
    return new SolveRunner.Listener() {
      @Override
      public void loading(LoadProgress progress) {
        if (!described) {
          replies.update(SolveResponse.newBuilder().setLoading(progress).build());
        }
      }

      @Override
      public void loaded(GraphInfo graph) {
        if (!described) {
          described = true;
          replies.send(SolveResponse.newBuilder().setGraph(graph).build());
        }
      }

      @Override
      public void improved(Result result) {
        if (take(result)) {
          replies.update(SolveResponse.newBuilder().setResult(result).build());
        }
      }
    };
  }

  /**
   * The last message. If a limit ended this run sooner than the trial, the trial's answer stands,
   * unless that would lose tables.
   */
  synchronized SolveResponse last(Result result) {
    Result last =
        best != null
                && result.getStats().getSamples() < heardSamples
                && result.getTablesCount() <= best.getTablesCount()
            ? best.toBuilder().setStopReason(result.getStopReason()).build()
            : result;
    return SolveResponse.newBuilder().setResult(last).build();
  }

  private synchronized boolean take(Result result) {
    boolean further = result.getStats().getSamples() > heardSamples;
    if (further) {
      best = result;
    }
    return further;
  }
}
