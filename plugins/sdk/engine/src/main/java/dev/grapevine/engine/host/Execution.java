package dev.grapevine.engine.host;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One solve or evaluation: it lends a solver threads, memory and samples, and enforces limits. */
public final class Execution implements Run {
  /** Claimed up front for the arrays that each thread keeps over the nodes. */
  private static final long SCRATCH_BYTES_PER_NODE = 40;

  private static final Executor OWN_THREADS = Executors.newCachedThreadPool(Execution::daemon);
  private static final ScheduledThreadPoolExecutor ALARMS = alarms();

  private final Builder settings;
  private final Ledger ledger;
  private final Drawing drawing;
  private final List<StoredPool> pools = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Table> attached = new ArrayList<>();
  private long otherSamples;
  private volatile @Nullable Answer best;
  private volatile @Nullable StopReason stop;
  private volatile boolean late;

  private Execution(Builder settings) {
    this.settings = settings;
    ledger = new Ledger(settings.memory);
    drawing = new Drawing(this, settings.problem.graph(), settings.backend);
  }

  /** Starts with the random seed 0, one thread, no cache and no limit. */
  public static Builder of(Solver solver, Problem problem) {
    return new Builder(solver, problem);
  }

  /**
   * Solves on the calling thread and its helpers.
   *
   * @return the last answer, with its stop reason; the listener gets only the ones before it
   * @throws StoppedException if it had to stop before there was any answer
   */
  public Answer solve() {
    return execute(() -> settings.solver.solve(settings.problem, this));
  }

  /** Evaluates, as {@link #solve} solves. */
  public Answer evaluate() {
    otherSamples = settings.problem.runs();
    return execute(() -> settings.solver.evaluate(settings.problem, this));
  }

  /** Stops the work soon. Any thread may call this, at any time. */
  public synchronized void cancel() {
    stop = StopReason.CANCELLED;
  }

  /** The samples used so far. Call it from the listener, or after the end. */
  public Usage usage() {
    return new Usage(
        otherSamples + pools.stream().mapToLong(StoredPool::draws).sum(),
        pools.stream().mapToLong(StoredPool::cachedDraws).sum(),
        drawing.remoteSamples());
  }

  @Override
  public Pool pool(Sampler sampler, String name) {
    StoredPool pool =
        new StoredPool(sampler, settings.randomSeed, name, drawing, ledger.open(), settings.cache);
    pools.add(pool);
    return pool;
  }

  @Override
  public long[] tally(Sampler sampler, String name, long size, int counters) {
    Batch batch = Batch.of(sampler, settings.randomSeed, name, 0, size);
    if (batch.draws() != size) {
      throw new IllegalArgumentException(size + " is not a size of the grid");
    }
    long[] counts = drawing.tally(batch, counters);
    otherSamples += size;
    return counts;
  }

  @Override
  public Rng rng(String name, long index) {
    return Rng.of(settings.randomSeed, "stream/" + name, index);
  }

  @Override
  public int threads() {
    return settings.threads;
  }

  @Override
  public void parallel(int tasks, Supplier<IntConsumer> workers) {
    Crew.run(
        settings.executor,
        settings.threads,
        tasks,
        () -> {
          IntConsumer worker = workers.get();
          return task -> {
            checkpoint();
            worker.accept(task);
          };
        });
  }

  @Override
  public void checkpoint() {
    StopReason reason = stop;
    if (reason != null) {
      throw new StoppedException(reason, "the solve was stopped before its first answer");
    }
  }

  @Override
  public Reservation reserve(long bytes) {
    Ledger.Claim claim = ledger.open();
    claim.add(bytes);
    return claim;
  }

  @Override
  public void note(String note) {
    notes.add(note);
  }

  @Override
  public void attach(Table table) {
    attached.add(table);
  }

  @Override
  public void report(Answer answer) {
    best = answer;
    settings.listener.accept(withNotes(answer));
    stopIfLate();
  }

  private Answer execute(Supplier<Answer> call) {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(settings.solver.getClass().getClassLoader());
    Optional<Future<?>> alarm = settings.timeLimit.map(this::setAlarm);
    try {
      checkpoint();
      ledger
          .open()
          .add(SCRATCH_BYTES_PER_NODE * settings.threads * settings.problem.graph().nodeCount());
      Answer answer = call.get();
      return finish(answer, answer.stopReason().orElse(StopReason.COMPLETED));
    } catch (StoppedException stopped) {
      Answer answer = best;
      if (answer == null) {
        throw stopped;
      }
      return finish(answer, stopped.reason());
    } finally {
      alarm.ifPresent(future -> future.cancel(false));
      thread.setContextClassLoader(own);
      pools.forEach(StoredPool::close);
      ledger.close();
    }
  }

  private Future<?> setAlarm(Duration limit) {
    Runnable ring =
        () -> {
          late = true;
          stopIfLate();
        };
    return ALARMS.schedule(ring, TimeUnit.NANOSECONDS.convert(limit), TimeUnit.NANOSECONDS);
  }

  private synchronized void stopIfLate() {
    if (late && best != null && stop == null) {
      stop = StopReason.TIME_LIMIT;
    }
  }

  private Answer finish(Answer answer, StopReason reason) {
    for (Table table : attached) {
      answer = answer.withTable(table);
    }
    return withNotes(answer.withStopReason(reason));
  }

  private Answer withNotes(Answer answer) {
    for (String note : notes) {
      answer = answer.withNote(note);
    }
    return answer;
  }

  private static ScheduledThreadPoolExecutor alarms() {
    ScheduledThreadPoolExecutor alarms = new ScheduledThreadPoolExecutor(1, Execution::daemon);
    alarms.setRemoveOnCancelPolicy(true);
    return alarms;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "grapevine-engine");
    thread.setDaemon(true);
    thread.setContextClassLoader(Execution.class.getClassLoader());
    return thread;
  }

  /** All samples used, and how many of them came from the cache or from a backend. */
  public record Usage(long samples, long cachedSamples, long remoteSamples) {}

  /** Collects the settings of one execution. */
  public static final class Builder {
    private final Solver solver;
    private final Problem problem;
    private long randomSeed;
    private int threads = 1;
    private Executor executor = OWN_THREADS;
    private Optional<Duration> timeLimit = Optional.empty();
    private MemoryBudget memory = MemoryBudget.of(Runtime.getRuntime().maxMemory() / 4 * 3);
    private @Nullable SampleCache cache;
    private SampleBackend.@Nullable Connection backend;
    private Consumer<Answer> listener = answer -> {};

    private Builder(Solver solver, Problem problem) {
      this.solver = solver;
      this.problem = problem;
    }

    public Builder randomSeed(long randomSeed) {
      this.randomSeed = randomSeed;
      return this;
    }

    /** How many threads work at once, the calling one included. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /** Where the helpers of the calling thread run. It must not reject tasks. */
    public Builder executor(Executor executor) {
      this.executor = executor;
      return this;
    }

    public Builder timeLimit(Duration timeLimit) {
      this.timeLimit = Optional.of(timeLimit);
      return this;
    }

    /** By default, three quarters of the heap. */
    public Builder memory(MemoryBudget memory) {
      this.memory = memory;
      return this;
    }

    public Builder cache(SampleCache cache) {
      this.cache = cache;
      return this;
    }

    public Builder backend(SampleBackend.Connection backend) {
      this.backend = backend;
      return this;
    }

    /** Gets each answer before the last, on the solving thread, so it must not block. */
    public Builder listener(Consumer<Answer> listener) {
      this.listener = listener;
      return this;
    }

    public Execution build() {
      return new Execution(this);
    }
  }
}
