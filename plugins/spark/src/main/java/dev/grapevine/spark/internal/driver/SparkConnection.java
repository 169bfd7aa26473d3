package dev.grapevine.spark.internal.driver;

import dev.grapevine.api.InputException;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.host.Batch;
import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.spark.internal.Causes;
import dev.grapevine.spark.internal.Tuning;
import dev.grapevine.spark.internal.executor.BlockCodec;
import dev.grapevine.spark.internal.executor.Drawn;
import dev.grapevine.spark.internal.executor.Recipe;
import dev.grapevine.spark.internal.executor.SampleTask;
import dev.grapevine.spark.internal.executor.SamplerException;
import java.io.IOException;
import java.io.NotSerializableException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * One Spark application, which all solves share. A batch goes out as a series of short jobs, two at
 * a time: the second keeps the executors busy while the first is unpacked, solves take turns, and
 * little arrives before the memory budget has counted it.
 *
 * <p>It keeps to Spark's Java API, which is the same under every version of Scala.
 */
public final class SparkConnection implements SampleBackend.Connection {
  private static final int JOBS_IN_FLIGHT = 2;
  private static final long POLL_MILLIS = 20;

  /** They submit jobs and broadcasts, which may block for longer than a cancelled solve should. */
  private static final ExecutorService COURIERS =
      Executors.newCachedThreadPool(SparkConnection::courier);

  private final Tuning tuning;
  private final JavaSparkContext spark;
  private final Shipments shipments;
  private final Watch watch;
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();

  /**
   * Starts the application, and returns once the master has accepted it.
   *
   * @param handedOver whether the server has got this connection, and so will close it
   */
  public SparkConnection(String master, Map<String, String> settings, BooleanSupplier handedOver)
      throws IOException {
    tuning = Tuning.of(settings);
    spark = new JavaSparkContext(Defaults.under(master, settings));
    watch = new Watch(spark, tuning.patience());
    try {
      shipments = new Shipments(spark);
      outlastDrain(handedOver, closed);
    } catch (IOException | RuntimeException e) {
      spark.close();
      throw e;
    }
  }

  @Override
  public boolean isAlive() {
    return watch.isAlive();
  }

  @Override
  public boolean repays(Duration localTime) {
    return localTime.compareTo(tuning.localLimit()) >= 0;
  }

  @Override
  public void draw(Graph graph, Batch batch, Consumer<SampleBlock> sink, Runnable checkpoint) {
    run(
        graph,
        batch,
        SampleTask.STORE,
        checkpoint,
        packed -> {
          while (packed.hasRemaining()) {
            checkpoint.run();
            sink.accept(BlockCodec.unpack(packed));
          }
        });
  }

  @Override
  public long[] tally(Graph graph, Batch batch, int counters, Runnable checkpoint) {
    long[] counts = new long[counters];
    run(
        graph,
        batch,
        counters,
        checkpoint,
        packed -> {
          while (packed.hasRemaining()) {
            counts[packed.getInt()] += packed.getLong();
          }
        });
    return counts;
  }

  @Override
  public void close() {
    try {
      spark.close();
    } finally {
      closed.complete(true);
    }
  }

  // Each job is a future of its submission and then of its result. Both are awaited or cancelled.
  @SuppressWarnings("FutureReturnValueIgnored")
  private void run(
      Graph graph, Batch batch, int counters, Runnable checkpoint, Consumer<ByteBuffer> results) {
    Recipe recipe = await(COURIERS.submit(() -> shipments.recipe(graph, batch)), checkpoint);
    Pace pace = shipments.pace(graph, batch.sampler(), counters == SampleTask.STORE);
    SampleTask task = new SampleTask(recipe, counters);
    Deque<CompletableFuture<Future<List<Drawn>>>> jobs = new ArrayDeque<>();
    try {
      int next = 0;
      while (next < batch.blocks() || !jobs.isEmpty()) {
        if (next < batch.blocks() && jobs.size() < JOBS_IN_FLIGHT) {
          List<long[]> ranges = pace.nextJob(batch.edges(), next, watch.cores());
          next += ranges.stream().mapToInt(edges -> edges.length - 1).sum();
          jobs.add(CompletableFuture.supplyAsync(() -> submit(task, ranges), COURIERS));
        } else {
          List<Drawn> done = await(await(jobs.getFirst(), checkpoint), checkpoint);
          jobs.removeFirst();
          pace.learn(done);
          done.forEach(drawn -> results.accept(ByteBuffer.wrap(drawn.packed())));
        }
      }
    } finally {
      jobs.forEach(SparkConnection::cancel);
    }
    // After a stop, tasks may still read it, so it is then left to Spark's cleaner.
    await(COURIERS.submit(() -> recipe.sampler().destroy()), checkpoint);
  }

  private Future<List<Drawn>> submit(SampleTask task, List<long[]> ranges) {
    spark.setJobDescription(task.recipe().pool() + ", from sample " + ranges.get(0)[0]);
    return spark.parallelize(ranges, ranges.size()).map(task).collectAsync();
  }

  private <T> T await(Future<T> future, Runnable checkpoint) {
    long start = System.nanoTime();
    while (true) {
      checkpoint.run();
      try {
        return future.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        watch.requireExecutors(start);
      } catch (ExecutionException | CancellationException e) {
        watch.requireAlive();
        throw explain(e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new SampleBackend.UnavailableException("the wait for Spark was interrupted", e);
      }
    }
  }

  /** A sampler's fault is thrown as it would be here. Any other is the cluster's. */
  private static RuntimeException explain(Exception failure) {
    for (Throwable cause : Causes.of(failure)) {
      if (cause instanceof SamplerException || cause instanceof InputException) {
        return (RuntimeException) cause;
      }
      if (cause instanceof NotSerializableException) {
        return new IllegalStateException("a sampler cannot be serialized: " + cause, cause);
      }
    }
    String why = Causes.describe(failure);
    boolean memory = why.contains("OutOfMemoryError") || why.contains("ExecutorLostFailure");
    return new SampleBackend.UnavailableException(
        "a Spark job failed: "
            + why
            + (memory ? "; the graph must fit in spark.executor.memory" : ""),
        failure);
  }

  /**
   * Spark stops itself as soon as the process is told to, which would fail the solves that the
   * server still drains. Its hook runs under Hadoop's, in order of priority, so an earlier one
   * holds it back.
   */
  private static void outlastDrain(BooleanSupplier handedOver, CompletableFuture<?> closed) {
    Runnable hold =
        () -> {
          if (handedOver.getAsBoolean()) {
            closed.join();
          }
        };
    ShutdownHookManager.get().addShutdownHook(hold, Integer.MAX_VALUE, 1, TimeUnit.DAYS);
  }

  /** A job that is still being submitted is cancelled as soon as it exists. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private static void cancel(CompletableFuture<Future<List<Drawn>>> job) {
    job.thenAccept(submitted -> submitted.cancel(true));
  }

  private static Thread courier(Runnable task) {
    Thread thread = new Thread(task, "spark-courier");
    thread.setContextClassLoader(SparkConnection.class.getClassLoader());
    thread.setDaemon(true);
    return thread;
  }
}
