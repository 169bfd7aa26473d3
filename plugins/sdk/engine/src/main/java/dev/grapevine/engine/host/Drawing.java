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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Draws the batches of one solve, on its own threads or on a backend, whichever is faster. */
final class Drawing {
  /** The most blocks that return from a backend before the budget has counted them. */
  private static final int REMOTE_BLOCKS = 256;

  private final Run run;
  private final Graph graph;
  private final SampleBackend.@Nullable Connection backend;

  /** The clock decides only where a batch is drawn, which never changes its samples. */
  private final Map<Class<?>, Double> nanosPerDraw = new HashMap<>();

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
    if (backend != null && backend.repays(localTime(batch))) {
      return drawRemotely(backend, batch, reserve);
    }
    SampleBlock[] blocks = new SampleBlock[batch.blocks()];
    runLocally(
        batch,
        drawer -> {
          BlockWriter writer = new BlockWriter(run::checkpoint, reserve);
          return block -> blocks[block] = batch.draw(block, drawer, writer);
        });
    return Arrays.asList(blocks);
  }

  long[] tally(Batch batch, int counters) {
    if (backend != null && backend.repays(localTime(batch))) {
      long[] counts = backend.tally(graph, batch, counters, run::checkpoint);
      remoteSamples.addAndGet(batch.draws());
      return counts;
    }
    List<long[]> parts = Collections.synchronizedList(new ArrayList<>());
    runLocally(
        batch,
        drawer -> {
          long[] part = new long[counters];
          parts.add(part);
          return block -> batch.tally(block, drawer, part, run::checkpoint);
        });
    long[] counts = new long[counters];
    for (long[] part : parts) {
      Arrays.setAll(counts, counter -> counts[counter] + part[counter]);
    }
    return counts;
  }

  private List<SampleBlock> drawRemotely(
      SampleBackend.Connection remote, Batch batch, LongConsumer reserve) {
    List<SampleBlock> blocks = new ArrayList<>();
    for (int from = 0; from < batch.blocks(); from += REMOTE_BLOCKS) {
      Batch part = batch.slice(from, Math.min(from + REMOTE_BLOCKS, batch.blocks()));
      for (SampleBlock block : remote.draw(graph, part, run::checkpoint)) {
        reserve.accept(block.bytes());
        blocks.add(block);
      }
      remoteSamples.addAndGet(part.draws());
    }
    return blocks;
  }

  private void runLocally(Batch batch, Function<Sampler.Drawer, IntConsumer> worker) {
    Supplier<Sampler.Drawer> drawers = batch.sampler().prepare(graph);
    long start = System.nanoTime();
    run.parallel(batch.blocks(), () -> worker.apply(drawers.get()));
    nanosPerDraw.put(
        batch.sampler().getClass(), (System.nanoTime() - start) / (double) batch.draws());
  }

  private Duration localTime(Batch batch) {
    return Duration.ofNanos(
        (long) (nanosPerDraw.getOrDefault(batch.sampler().getClass(), 0.0) * batch.draws()));
  }
}
