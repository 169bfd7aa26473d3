package dev.grapevine.server.internal.solving;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_PLUGIN_FAILED;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_TIMED_OUT;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNAVAILABLE;
import static dev.grapevine.v1.StopReason.STOP_REASON_CANCELLED;
import static dev.grapevine.v1.StopReason.STOP_REASON_MEMORY_LIMIT;
import static dev.grapevine.v1.StopReason.STOP_REASON_TIME_LIMIT;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.engine.host.StoppedException;
import dev.grapevine.engine.host.internal.AlgorithmException;
import dev.grapevine.engine.host.internal.Certification;
import dev.grapevine.engine.host.internal.SolveWithTables;
import dev.grapevine.engine.host.internal.Stages;
import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import dev.grapevine.server.internal.graphs.GraphLoader;
import dev.grapevine.server.internal.graphs.LoadedGraph;
import dev.grapevine.server.internal.graphs.ProgressMeter;
import dev.grapevine.server.internal.memory.Account;
import dev.grapevine.server.internal.memory.LeasedCache.Lease;
import dev.grapevine.server.internal.memory.Memory;
import dev.grapevine.server.internal.memory.SharedSamples;
import dev.grapevine.server.internal.plugins.Cluster;
import dev.grapevine.server.internal.problems.Question;
import dev.grapevine.server.internal.scheduling.Turn;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.LoadProgress;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.Stats;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers a question on the calling thread, for a call or for a job. */
public final class SolveRunner {
  private static final Logger LOG = LoggerFactory.getLogger(SolveRunner.class);

  /** What a row takes in the result's message. It is claimed first, so that it is never lacking. */
  private static final long BYTES_PER_NODE_ROW = 224;

  private final GraphLoader graphs;
  private final Memory memory;
  private final SharedSamples samples;
  private final Cluster cluster;
  private final Watchdog watchdog;
  private final int cores;

  /** Hears how a solve goes, on the solving thread, so it must not block. */
  public interface Listener {
    default void loading(LoadProgress progress) {}

    default void loaded(GraphInfo graph) {}

    /** Gets each result before the last. */
    default void improved(Result result) {}
  }

  @Inject
  SolveRunner(
      GraphLoader graphs,
      Memory memory,
      SharedSamples samples,
      Cluster cluster,
      Watchdog watchdog,
      ServerSettings settings) {
    this.graphs = graphs;
    this.memory = memory;
    this.samples = samples;
    this.cluster = cluster;
    this.watchdog = watchdog;
    cores = settings.threads();
  }

  /** Returns the last result. It throws if it is cancelled before there is one. */
  public Result run(Question question, Turn turn, Listener listener) throws IOException {
    Optional<SampleBackend.Connection> backend =
        question.drawsSamples() ? cluster.connect(turn::checkpoint) : Optional.empty();
    long start = System.nanoTime();
    Lease<LoadedGraph> graph = question.load(graphs, new ProgressMeter(turn, listener::loading));
    Watchdog.Watch watch = watchdog.watch(question.author(), turn.cancellation());
    try (watch;
        Solve solve = new Solve(question, turn, watch, listener)) {
      listener.loaded(graph.value().info());
      return solve.conclude(solve.run(graph.value(), Results.secondsSince(start), backend));
    } catch (CancellationException e) {
      throw watch.hasExpired() ? timedOut(question, watch) : e;
    } finally {
      // A solver that was left behind keeps its graph on the heap, so the budget still counts it.
      watch.whenReturned(graph::close);
    }
  }

  private Failure timedOut(Question question, Watchdog.Watch watch) {
    return Failure.of(
        ERROR_REASON_TIMED_OUT,
        "there was no answer within %s, the server's --max-solve-time%s",
        Wording.time(watchdog.longest()),
        watch.isLeftBehind() ? ", and " + question.author() + " does not stop" : "; ask for less");
  }

  /** The part after the graph has loaded. */
  private final class Solve implements AutoCloseable {
    private final Question question;
    private final Turn turn;
    private final Watchdog.Watch watch;
    private final Listener listener;
    private final Account account = memory.open(this::checkpoint);
    private volatile @Nullable Stages stages;
    private volatile @Nullable Result best;

    Solve(Question question, Turn turn, Watchdog.Watch watch, Listener listener) {
      this.question = question;
      this.turn = turn;
      this.watch = watch;
      this.listener = listener;
    }

    Result run(LoadedGraph graph, double loadSeconds, Optional<SampleBackend.Connection> backend) {
      long start = System.nanoTime();
      account.besides(graph.info().getMemoryBytes());
      turn.holds(account::held);
      Set<String> notes = new LinkedHashSet<>(graph.info().getNotesList());
      Problem problem = question.bind(graph, account, this::checkpoint, notes::add);
      Results results = new Results(common(problem, notes, loadSeconds), graph.data(), start);
      account.require(BYTES_PER_NODE_ROW * SolveWithTables.nodeRows(problem), "the table 'nodes'");
      Stages started =
          new Stages(
              question.family().solver(),
              question.randomSeed(),
              builder -> equip(builder, graph, backend));
      stages = started;
      turn.cancellation().whenCancelled(this::cancel);
      try {
        return results.of(answer(started, problem, results, start));
      } catch (SampleBackend.UnavailableException e) {
        cluster.dropIfDead();
        throw Failure.of(ERROR_REASON_UNAVAILABLE, "%s", e.getMessage());
      } catch (OutOfMemoryError e) {
        // A plugin can allocate without asking the budget.
        Result last = best;
        if (last == null) {
          throw e;
        }
        return last.toBuilder()
            .setStopReason(dev.grapevine.v1.StopReason.STOP_REASON_MEMORY_LIMIT)
            .build();
      } catch (Exception | Error e) {
        throw explain(e);
      }
    }

    /** Every execution has a time limit, so that it runs on a thread that can be left behind. */
    private Execution.Builder equip(
        Execution.Builder builder, LoadedGraph graph, Optional<SampleBackend.Connection> backend) {
      backend.ifPresent(builder::backend);
      return builder
          .threads(question.threads(cores))
          .solverThread(watch)
          .timeLimit(Question.NO_LIMIT)
          .executor(turn::help)
          .pause(turn::pause)
          .memory(account)
          .cache(samples.of(question.family().name(), graph.key()));
    }

    /** An evaluation has no best answer so far, so only the watchdog ends it. */
    private Stages.Outcome answer(Stages started, Problem problem, Results results, long start) {
      if (question.isEvaluation()) {
        return question.certifies()
            ? Certification.certify(started, problem, question.timeLimit(), !question.namesRuns())
            : started.evaluate(problem);
      }
      // The limit counts from the loaded graph, so reading the tables has used some of it.
      Duration left = timeLimit().minusNanos(System.nanoTime() - start);
      return SolveWithTables.solve(
          started,
          problem,
          left.isNegative() ? Duration.ZERO : left,
          outcome -> report(results, outcome));
    }

    /** Tells the turn if the solve was cut short, and the client if the server's limit ended it. */
    Result conclude(Result result) {
      dev.grapevine.v1.StopReason reason = result.getStopReason();
      boolean capped =
          !question.isEvaluation() && question.timeLimit().filter(timeLimit()::equals).isEmpty();
      if (reason == STOP_REASON_CANCELLED
          ? watch.hasExpired()
          : reason == STOP_REASON_TIME_LIMIT && capped) {
        return result.toBuilder()
            .setStopReason(STOP_REASON_TIME_LIMIT)
            .addNotes("The server ends every solve after " + Wording.time(watchdog.longest()) + ".")
            .build();
      }
      if (reason == STOP_REASON_CANCELLED) {
        turn.cutShort(false);
      } else if ((reason == STOP_REASON_MEMORY_LIMIT || question.lacksTablesIn(result))
          && account.wasCrowdedOut()) {
        turn.cutShort(true);
      }
      return result;
    }

    private Duration timeLimit() {
      return Collections.min(
          List.of(question.timeLimit().orElse(Question.NO_LIMIT), watchdog.longest()));
    }

    @Override
    public void close() {
      // The cancellation outlives the solve, and must not keep its graph and tables on the heap.
      stages = null;
      account.close();
    }

    private void cancel() {
      Stages started = stages;
      if (started != null) {
        started.cancel();
      }
    }

    /** Lets a wait for memory end on a time limit too. */
    private void checkpoint() {
      Stages started = stages;
      if (started == null) {
        turn.checkpoint();
      } else {
        started.checkpoint();
      }
    }

    private void report(Results results, Stages.Outcome outcome) {
      // The answer that waits for its tables is not the last either.
      Result result = results.of(outcome).toBuilder().clearStopReason().build();
      best = result;
      listener.improved(result);
    }

    private Result common(Problem problem, Set<String> notes, double loadSeconds) {
      return Result.newBuilder()
          .setFamily(question.family().name())
          .setAlgorithm(question.isEvaluation() ? "simulation" : question.algorithm())
          .setObjectiveName(question.family().family().objectiveName())
          .setConfidence(1 - problem.delta())
          .addAllNotes(notes)
          .setStats(
              Stats.newBuilder()
                  .setLoadSeconds(loadSeconds)
                  .setThreads(question.threads(cores))
                  .setRandomSeed(question.randomSeed()))
          .build();
    }

    private RuntimeException explain(Throwable thrown) {
      if (thrown instanceof InputException input) {
        return input;
      }
      if (thrown instanceof StoppedException stopped) {
        return stopped.reason() == StopReason.MEMORY_LIMIT
            ? account.refusal(String.valueOf(stopped.getMessage()))
            : new CancellationException();
      }
      // What an added algorithm did wrong names that algorithm already.
      String blamed =
          thrown instanceof AlgorithmException
              ? ""
              : "the plugin of '" + question.family().name() + "' failed: ";
      LOG.error("{} failed", question.author(), thrown);
      StackTraceElement[] trace = thrown.getStackTrace();
      return Failure.of(
          ERROR_REASON_PLUGIN_FAILED,
          "%s%s%s",
          blamed,
          thrown,
          trace.length == 0 ? "" : " at " + trace[0]);
    }
  }
}
