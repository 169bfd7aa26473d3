package dev.grapevine.rps;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.host.Execution;

/** Lends the parts of the plugin a run, outside any solve. */
public final class Runs {
  private Runs() {}

  public static Run on(Graph graph) {
    return Execution.of(new RpsSolver(), Problem.on(graph).build()).build();
  }
}
