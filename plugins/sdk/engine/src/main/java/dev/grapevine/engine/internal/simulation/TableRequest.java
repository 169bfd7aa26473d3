package dev.grapevine.engine.internal.simulation;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.parameter.Parameter;
import java.util.List;
import java.util.Locale;

/**
 * How a host asks an evaluation for the tables {@code nodes} and {@code steps}. After a solve it
 * wants nothing else, and limits their work.
 */
public final class TableRequest {
  public static final String NODES = "nodes";
  public static final String STEPS = "steps";

  /** A result is one message, and this many rows make it some hundred megabytes. */
  public static final int MOST_NODES = 5_000_000;

  private static final Parameter<Double> WORK_LIMIT =
      Parameter.number("engine-table-work-limit", "Make only the tables, with about this work");

  /** Ends an evaluation that has made all that was wanted of it. */
  public static final class Done extends RuntimeException {
    private final transient List<Table> tables;
    private final int runs;

    private Done(List<Table> tables, int runs) {
      super("the tables are made", null, false, false);
      this.tables = tables;
      this.runs = runs;
    }

    public List<Table> tables() {
      return tables;
    }

    public int runs() {
      return runs;
    }
  }

  private TableRequest() {}

  /** Makes the evaluation end in {@link Done}, after looking at about so many nodes and arcs. */
  public static void onlyTables(Problem.Builder evaluation, double work) {
    evaluation.set(WORK_LIMIT, work);
  }

  /**
   * Checks the size of the tables.
   *
   * @throws InputException if they would be too long
   */
  public static void check(Problem problem) {
    int nodes = problem.graph().nodeCount();
    if (nodes > MOST_NODES && problem.tables().contains(NODES)) {
      throw new InputException(
          InputException.Reason.INVALID_PARAMETER,
          "tables",
          String.format(
              Locale.ROOT,
              "the table 'nodes' holds at most %,d rows, and the graph has %,d nodes; ask for"
                  + " 'steps' alone",
              MOST_NODES,
              nodes));
    }
  }

  public static double workLimit(Problem problem) {
    return problem.find(WORK_LIMIT).orElse(Double.POSITIVE_INFINITY);
  }

  /** Hands the tables to the host. */
  public static void deliver(Problem problem, Run run, List<Table> tables, int runs) {
    if (problem.has(WORK_LIMIT)) {
      throw new Done(tables, runs);
    }
    tables.forEach(run::attach);
  }
}
