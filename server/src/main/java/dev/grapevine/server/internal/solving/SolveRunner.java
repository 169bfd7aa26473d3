package dev.grapevine.server.internal.solving;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_PLUGIN_FAILED;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_TIMED_OUT;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNAVAILABLE;
import static dev.grapevine.v1.StopReason.STOP_REASON_CANCELLED;
import static dev.grapevine.v1.StopReason.STOP_REASON_MEMORY_LIMIT;
import static dev.grapevine.v1.StopReason.STOP_REASON_TIME_LIMIT;

import dev.grapevine.api.InputException;
import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.engine.host.StoppedException;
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
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers a question on the calling thread, for a call or for a job. */
public final class SolveRunner {
  private static final Logger LOG = LoggerFactory.getLogger(SolveRunner.class);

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
        question.isEvaluation() ? Optional.empty() : cluster.connect(turn::checkpoint);
    long start = System.nanoTime();
    Lease<LoadedGraph> graph = question.load(graphs, new ProgressMeter(turn, listener::loading));
    Watchdog.Watch watch = watchdog.watch(question.family().name(), turn.cancellation());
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
        watch.isLeftBehind()
            ? ", and the plugin of '" + question.family().name() + "' does not stop"
            : "; ask for less");
  }

  /** The part after the graph has loaded. */
  private final class Solve implements AutoCloseable {
    private final Question question;
    private final Turn turn;
    private final Watchdog.Watch watch;
    private final Listener listener;
    private final Account account = memory.open(this::checkpoint);
    private volatile @Nullable Execution execution;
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
      Execution.Builder builder =
          Execution.of(question.family().solver(), problem)
              .randomSeed(question.randomSeed())
              .threads(question.threads(cores))
              .solverThread(watch)
              .executor(turn::help)
              .pause(turn::pause)
              .memory(account)
              .cache(samples.of(question.family().name(), graph.key()))
              .listener(answer -> report(results, answer));
      // The limit counts from the loaded graph, so reading the tables has used some of it.
      Duration left = timeLimit().minusNanos(System.nanoTime() - start);
      builder.timeLimit(left.isNegative() ? Duration.ZERO : left);
      backend.ifPresent(builder::backend);
      Execution started = builder.build();
      execution = started;
      turn.cancellation().whenCancelled(this::cancel);
      try {
        Answer last = question.isEvaluation() ? started.evaluate() : started.solve();
        return results.of(last, started.usage());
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

    /** Tells the turn if the solve was cut short, and the client if the server's limit ended it. */
    Result conclude(Result result) {
      dev.grapevine.v1.StopReason reason = result.getStopReason();
      boolean capped = question.timeLimit().filter(timeLimit()::equals).isEmpty();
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
      } else if (reason == STOP_REASON_MEMORY_LIMIT && account.wasCrowdedOut()) {
        turn.cutShort(true);
      }
      return result;
    }

    /** An evaluation has no best answer so far, so only the watchdog ends it. */
    private Duration timeLimit() {
      return question.isEvaluation()
          ? Question.NO_LIMIT
          : Collections.min(
              List.of(question.timeLimit().orElse(Question.NO_LIMIT), watchdog.longest()));
    }

    @Override
    public void close() {
      // The cancellation outlives the solve, and must not keep its graph and tables on the heap.
      execution = null;
      account.close();
    }

    private void cancel() {
      Execution started = execution;
      if (started != null) {
        started.cancel();
      }
    }

    /** Lets a wait for memory end on a time limit too. */
    private void checkpoint() {
      Execution started = execution;
      if (started == null) {
        turn.checkpoint();
      } else {
        started.checkpoint();
      }
    }

    private void report(Results results, Answer answer) {
      Result result = results.of(answer, Objects.requireNonNull(execution).usage());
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
      String family = question.family().name();
      LOG.error("the plugin of {} failed", family, thrown);
      StackTraceElement[] trace = thrown.getStackTrace();
      return Failure.of(
          ERROR_REASON_PLUGIN_FAILED,
          "the plugin of '%s' failed: %s%s",
          family,
          thrown,
          trace.length == 0 ? "" : " at " + trace[0]);
    }
  }
}
