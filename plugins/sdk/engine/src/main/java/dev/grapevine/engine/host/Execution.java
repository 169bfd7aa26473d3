package dev.grapevine.engine.host;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.StopReason;
import dev.grapevine.api.answer.Table;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.limits.FirstAnswer;
import dev.grapevine.engine.internal.simulation.KeptRuns;
import dev.grapevine.engine.internal.tables.SharedTables;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One solve or evaluation: it lends a solver threads, memory and samples, and enforces limits. */
public final class Execution implements Run, FirstAnswer.Host, SharedTables {
  /** Claimed up front for the arrays that each thread keeps over the nodes. */
  private static final long SCRATCH_BYTES_PER_NODE = 40;

  private static final Executor OWN_THREADS = Executors.newCachedThreadPool(Execution::daemon);

  private final Builder settings;
  private final Ledger ledger;
  private final Drawing drawing;
  // A solve that was left behind at its time limit may still write to these.
  private final Queue<StoredPool> pools = new ConcurrentLinkedQueue<>();
  private final Set<String> notes = new CopyOnWriteArraySet<>();
  private final List<Table> attached = new CopyOnWriteArrayList<>();
  private final AtomicLong otherSamples = new AtomicLong();
  private final Limits limits = new Limits(notes::add);
  private boolean ended;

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
   * Solves on the calling thread and its helpers. Under a time limit, another thread takes the
   * place of the calling one, which waits.
   *
   * @return the last answer, with its stop reason; the listener gets only the ones before it
   * @throws StoppedException if it had to stop before there was any answer
   */
  public Answer solve() {
    return execute(() -> settings.solver.solve(settings.problem, this));
  }

  /** Evaluates, as {@link #solve} solves. */
  public Answer evaluate() {
    otherSamples.set(settings.problem.runs());
    return execute(() -> KeptRuns.during(() -> settings.solver.evaluate(settings.problem, this)));
  }

  /** Stops the work soon. Any thread may call this, at any time. */
  public void cancel() {
    limits.reach(StopReason.CANCELLED);
  }

  /** The samples used so far. Call it from the listener, or after the end. */
  public Usage usage() {
    return new Usage(
        otherSamples.get() + pools.stream().mapToLong(StoredPool::draws).sum(),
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
    otherSamples.addAndGet(size);
    return counts;
  }

  /** For the engine's own use. */
  @Override
  public int[] table(Serializable recipe, Supplier<int[]> build) {
    SampleCache cache = settings.cache;
    SampleCache.Key key =
        new SampleCache.Key(cache == null ? "" : StoredPool.fingerprint(recipe), 0, "table");
    List<SampleBlock> kept = cache == null ? List.of() : cache.get(key);
    int[] table = kept.isEmpty() ? build.get() : kept.get(0).values();
    ledger.open().add((long) Integer.BYTES * table.length);
    if (cache != null && kept.isEmpty()) {
      cache.put(key, List.of(new SampleBlock(1, new int[] {0, table.length}, table)));
    }
    return table;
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
        limits.isAnswering() ? 1 : settings.threads,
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
    limits.checkpoint();
    while (!limits.isAnswering() && settings.pause.getAsBoolean()) {
      limits.checkpoint();
    }
  }

  @Override
  public Reservation reserve(long bytes) {
    Ledger.Claim claim = ledger.open();
    if (!limits.isAnswering()) {
      claim.add(bytes);
    }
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
  public synchronized void report(Answer answer) {
    if (!ended) {
      limits.report(answer);
      settings.listener.accept(withNotes(answer));
    }
  }

  @Override
  public void fallback(Supplier<Answer> answer) {
    limits.fallback(answer);
  }

  /** For the engine's own use. */
  @Override
  public FirstAnswer firstAnswer() {
    return limits;
  }

  private Answer execute(Supplier<Answer> call) {
    Supplier<Answer> work = () -> inPlugin(() -> withSamples(call));
    try {
      Answer answer =
          settings.timeLimit.isPresent()
              ? Deadline.await(work, settings.solverThread, settings.timeLimit.get(), limits)
              : work.get();
      return finish(answer, answer.stopReason().orElse(StopReason.COMPLETED));
    } catch (StoppedException stopped) {
      endReports();
      Supplier<Answer> last = () -> inPlugin(() -> limits.answerAfter(stopped));
      boolean supervised = settings.timeLimit.isPresent() && limits.wouldFallBack(stopped);
      return finish(
          supervised ? Deadline.awaitFallback(last, settings.solverThread, limits) : last.get(),
          stopped.reason());
    } finally {
      ledger.close();
    }
  }

  private Answer withSamples(Supplier<Answer> call) {
    try {
      checkpoint();
      ledger
          .open()
          .add(SCRATCH_BYTES_PER_NODE * settings.threads * settings.problem.graph().nodeCount());
      return call.get();
    } finally {
      pools.forEach(StoredPool::close);
    }
  }

  private Answer inPlugin(Supplier<Answer> call) {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(settings.solver.getClass().getClassLoader());
    try {
      return call.get();
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  private synchronized void endReports() {
    ended = true;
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
    private Executor solverThread = OWN_THREADS;
    private BooleanSupplier pause = () -> false;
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

    /**
     * Where the solver runs under a time limit. It must start the task at once, on another thread.
     * A solver that does not stop when it should is left behind there.
     */
    public Builder solverThread(Executor solverThread) {
      this.solverThread = solverThread;
      return this;
    }

    /**
     * Lets a host share its cores. Each checkpoint calls this, again and again while it returns
     * true. It should wait some milliseconds before it does.
     */
    public Builder pause(BooleanSupplier pause) {
      this.pause = pause;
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
