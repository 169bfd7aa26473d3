package dev.grapevine.tlrm.model;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.Common;
import dev.grapevine.tlrm.Tcic;
import java.util.Arrays;

/** Reads the truth's delays and the nodes' windows. */
final class TimingOptions {
  private TimingOptions() {}

  /**
   * The model that the problem names.
   *
   * @throws InputException if a window or a fixed delay is not whole, or two options set the delays
   */
  static Tcic read(Problem problem, Run run) {
    return new Tcic(delays(problem, run), windows(problem, run));
  }

  private static Tcic.Delays delays(Problem problem, Run run) {
    boolean fixed = problem.get(Options.FIXED_DELAYS);
    double common = problem.get(Options.TRUTH_DELAY);
    if (!problem.has(Options.DELAY_COLUMN)) {
      if (fixed && !isWhole(common)) {
        throw InputException.invalid(
            Options.TRUTH_DELAY,
            "--fixed-delays takes whole steps, but --truth-delay is %s",
            common);
      }
      return new Tcic.Delays(common, null, fixed);
    }
    if (problem.has(Options.TRUTH_DELAY)) {
      throw InputException.invalid(
          Options.DELAY_COLUMN,
          "--truth-delay and --delay-column both set the truth's delays; give only one of them");
    }
    float[] column = problem.get(Options.DELAY_COLUMN);
    Graph graph = problem.graph();
    Adjacency in = graph.in();
    for (int node = 0; fixed && node < graph.nodeCount(); node++) {
      run.checkpoint();
      for (int arc = in.begin(node); arc < in.end(node); arc++) {
        if (!isWhole(column[arc])) {
          throw InputException.invalid(
              Options.DELAY_COLUMN,
              "--fixed-delays takes whole steps, but the arc from '%s' to '%s' has the delay %s",
              graph.names().name(in.neighbor(arc)),
              graph.names().name(node),
              column[arc]);
        }
      }
    }
    return new Tcic.Delays(common, column, fixed);
  }

  private static Tcic.Windows windows(Problem problem, Run run) {
    int common = problem.get(Options.WINDOW);
    if (!problem.has(Options.WINDOWS)) {
      return new Tcic.Windows(common, null);
    }
    double[] column = Common.column(run, Options.WINDOWS, problem.get(Options.WINDOWS), common);
    for (int node = 0; node < column.length; node++) {
      if (!isWhole(column[node])) {
        throw InputException.invalid(
            Options.WINDOWS,
            "--windows takes whole steps, but node '%s' has %s",
            problem.graph().names().name(node),
            column[node]);
      }
    }
    return Tcic.Windows.of(Arrays.stream(column).mapToInt(steps -> (int) steps).toArray());
  }

  private static boolean isWhole(double steps) {
    return steps == Math.rint(steps);
  }
}
