package dev.grapevine.engine.simulation;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.internal.simulation.AdoptionCounts;
import dev.grapevine.engine.internal.simulation.TableRequest;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * Who adopts the message, or the rumor, and when. The table {@code nodes} gives each node's chance
 * of it, and {@code steps} the expected weight that has done so by each step, both without and with
 * the selection.
 *
 * <p>A family returns {@link #TABLES} from {@link Solver#tables}, and calls {@link #record} early
 * in {@link Solver#evaluate}. The host then makes the tables for its solves too.
 */
public final class Adoptions {
  /** The names of the two tables. */
  public static final List<String> TABLES = List.of(TableRequest.NODES, TableRequest.STEPS);

  /** Takes the nodes that adopt in one run, each at most once and in any order. */
  @FunctionalInterface
  public interface Log {
    /** Steps count from 0, at which the seeds adopt. */
    void adopts(int node, long step);
  }

  /** Plays runs on one thread, and may keep scratch space between them. */
  @FunctionalInterface
  public interface Player {
    /** Plays one world, without the selection and with it. */
    void play(Rng rng, Log without, Log with);
  }

  private Adoptions() {}

  /**
   * Attaches the tables that the problem asks for, and does nothing if it asks for neither. The
   * runs are those of the stream {@code "evaluate"} of {@link Simulation#play}, so a player that
   * draws the same worlds there agrees with the objective exactly.
   *
   * <p>Where the host wants only the tables, this ends the evaluation with an unchecked exception.
   * Let it pass.
   *
   * @param weight how much each node counts in {@code steps}, which is not negative
   */
  public static void record(
      Problem problem, Run run, IntToDoubleFunction weight, Supplier<Player> players) {
    if (TABLES.stream().anyMatch(problem.tables()::contains)) {
      TableRequest.check(problem);
      AdoptionCounts counts = new AdoptionCounts(problem, run, weight, players);
      counts.play(TableRequest.workLimit(problem));
      TableRequest.deliver(problem, run, counts.tables(), counts.runs());
    }
  }
}
