package dev.grapevine.engine.host.internal;

import dev.grapevine.api.Family;
import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.answer.Table;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.StoppedException;
import dev.grapevine.engine.internal.simulation.TableRequest;
import dev.grapevine.engine.simulation.Adoptions;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/** Solves, and then evaluates the selection for the tables of {@link Adoptions} that are wanted. */
public final class SolveWithTables {
  /** The nodes and arcs that the runs may look at, which takes a few seconds. */
  private static final double WORK = 1 << 28;

  private static final double WORK_AFTER_TIME_LIMIT = 1 << 25;

  private SolveWithTables() {}

  /**
   * The last answer. The listener gets those before it, and also that one before its tables are
   * made, so that whoever stops listening then has lost nothing else.
   *
   * @throws StoppedException if it had to stop before there was any answer
   */
  public static Stages.Outcome solve(
      Stages stages, Problem problem, Duration timeLimit, Consumer<Stages.Outcome> listener) {
    TableRequest.check(problem);
    Consumer<Answer> report =
        answer -> listener.accept(new Stages.Outcome(answer, stages.current().usage()));
    Execution solve = stages.start(stages.prepare(problem).timeLimit(timeLimit).listener(report));
    Answer answer = solve.solve();
    Set<String> missing = new HashSet<>(problem.tables());
    missing.retainAll(Adoptions.TABLES);
    answer.tables().forEach(table -> missing.remove(table.name()));
    if (!missing.isEmpty()) {
      report.accept(answer);
      answer = withTables(stages, problem.toBuilder().tables(missing).build(), answer);
    }
    return new Stages.Outcome(answer, solve.usage());
  }

  /** How many rows the table {@code nodes} of a problem will have, if it is wanted. */
  public static int nodeRows(Problem problem) {
    TableRequest.check(problem);
    return problem.tables().contains(TableRequest.NODES) ? problem.graph().nodeCount() : 0;
  }

  private static Answer withTables(Stages stages, Problem problem, Answer answer) {
    boolean late = answer.stopReason().orElseThrow() == StopReason.TIME_LIMIT;
    Family family = stages.solver().family();
    Problem.Builder evaluation = Selections.add(family, problem, answer.selection());
    family.parameters().stream().filter(one -> !one.isForEvaluate()).forEach(evaluation::unset);
    TableRequest.onlyTables(evaluation, late ? WORK_AFTER_TIME_LIMIT : WORK);
    try {
      // A plugin that makes these tables in its own way evaluates to the end.
      return withTables(problem, answer, stages.evaluate(evaluation.build()).answer().tables());
    } catch (TableRequest.Done done) {
      Answer whole = withTables(problem, answer, done.tables());
      return done.runs() == problem.runs()
          ? whole
          : whole.withNote(
              String.format(
                  Locale.ROOT,
                  "The cascades are large, so the tables rest on %,d runs. 'evaluate' plays as"
                      + " many as --runs says.",
                  done.runs()));
    } catch (StoppedException stopped) {
      return stopped.reason() == StopReason.CANCELLED
          ? withoutTables(answer.withStopReason(StopReason.CANCELLED), "the solve was stopped")
          : withoutTables(answer, "the memory budget has no room for them");
    } catch (InputException refused) {
      return withoutTables(answer, String.valueOf(refused.getMessage()));
    }
  }

  private static Answer withTables(Problem problem, Answer answer, List<Table> tables) {
    for (Table table : tables) {
      answer = problem.tables().contains(table.name()) ? answer.withTable(table) : answer;
    }
    return answer;
  }

  private static Answer withoutTables(Answer answer, String why) {
    return answer.withNote("The tables of the selection were not made: " + why + ".");
  }
}
