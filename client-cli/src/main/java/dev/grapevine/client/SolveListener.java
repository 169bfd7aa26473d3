package dev.grapevine.client;

import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Result;

/** Follows a solve, on the thread that called it. */
@FunctionalInterface
public interface SolveListener {
  /**
   * Takes each answer, the last one too. Every answer is complete and certified.
   *
   * @return whether to go on; if not, the solve ends with this answer
   */
  boolean onResult(Result result);

  /** Takes the part of the graph that has loaded, from 0 to 1. */
  default void onLoading(double fraction) {}

  /** Takes what the server understood of the graph. */
  default void onGraph(GraphInfo graph) {}
}
