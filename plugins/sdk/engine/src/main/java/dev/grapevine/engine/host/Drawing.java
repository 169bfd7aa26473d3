package dev.grapevine.engine.host;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.sampling.BlockWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Draws the batches of one solve. Its own threads begin, and leave the rest of a batch to the
 * backend once their pace shows that this repays. The clock thus decides where a block is drawn,
 * but never what is in it.
 */
final class Drawing {
  /** A shorter run says more about starting threads than about the sampler. */
  private static final long TRIAL_NANOS = Duration.ofMillis(50).toNanos();

  private final Run run;
  private final Graph graph;
  private final SampleBackend.@Nullable Connection backend;
  private final Map<Class<?>, Double> nanosPerDraw = new ConcurrentHashMap<>();
  private final AtomicLong remoteSamples = new AtomicLong();

  Drawing(Run run, Graph graph, SampleBackend.@Nullable Connection backend) {
    this.run = run;
    this.graph = graph;
    this.backend = backend;
  }

  long remoteSamples() {
    return remoteSamples.get();
  }

  List<SampleBlock> draw(Batch batch, LongConsumer reserve) {
    SampleBlock[] own = new SampleBlock[batch.blocks()];
    Batch rest =
        begin(
            batch,
            drawer -> {
              BlockWriter writer = new BlockWriter(run::checkpoint, reserve);
              return block -> own[block] = batch.draw(block, drawer, writer);
            });
    List<SampleBlock> blocks =
        new ArrayList<>(Arrays.asList(own).subList(0, batch.blocks() - rest.blocks()));
    if (backend != null && rest.blocks() > 0) {
      backend.draw(
          graph,
          rest,
          block -> {
            reserve.accept(block.bytes());
            blocks.add(block);
          },
          run::checkpoint);
      remoteSamples.addAndGet(rest.draws());
    }
    return blocks;
  }

  long[] tally(Batch batch, int counters) {
    List<long[]> parts = Collections.synchronizedList(new ArrayList<>());
    Batch rest =
        begin(
            batch,
            drawer -> {
              long[] part = new long[counters];
              parts.add(part);
              return block -> batch.tally(block, drawer, part, run::checkpoint);
            });
    if (backend != null && rest.blocks() > 0) {
      parts.add(backend.tally(graph, rest, counters, run::checkpoint));
      remoteSamples.addAndGet(rest.draws());
    }
    long[] counts = new long[counters];
    for (long[] part : parts) {
      Arrays.setAll(counts, counter -> counts[counter] + part[counter]);
    }
    return counts;
  }

  /** Draws the first blocks on the solve's own threads, and returns those left for the backend. */
  private Batch begin(Batch batch, Function<Sampler.Drawer, IntConsumer> workers) {
    Class<?> kind = batch.sampler().getClass();
    if (repays(nanosPerDraw.getOrDefault(kind, 0.0) * batch.draws())) {
      return batch;
    }
    Supplier<Sampler.Drawer> drawers = batch.sampler().prepare(graph);
    AtomicInteger taken = new AtomicInteger();
    long start = System.nanoTime();
    run.parallel(
        batch.blocks(),
        () -> {
          IntConsumer worker = workers.apply(drawers.get());
          // Blocks go by a count of their own, so that turns passed up leave no gap among them.
          return turn -> {
            if (!restRepays(batch, taken.get(), System.nanoTime() - start)) {
              worker.accept(taken.getAndIncrement());
            }
          };
        });
    long nanos = System.nanoTime() - start;
    Batch rest = batch.slice(taken.get(), batch.blocks());
    if (nanos >= TRIAL_NANOS) {
      nanosPerDraw.put(kind, (double) nanos / (batch.draws() - rest.draws()));
    }
    return rest;
  }

  private boolean restRepays(Batch batch, int taken, long nanos) {
    long begun = batch.edges()[taken] - batch.edges()[0];
    return nanos >= TRIAL_NANOS
        && begun > 0
        && repays((double) nanos / begun * (batch.draws() - begun));
  }

  private boolean repays(double localNanos) {
    return backend != null && backend.repays(Duration.ofNanos((long) localNanos));
  }
}
