package dev.grapevine.spark.internal.executor;

import dev.grapevine.api.InputException;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.host.Batch;
import dev.grapevine.engine.sampling.BlockWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.function.Function;

/**
 * Draws the blocks between some edges. It depends on nothing but its input, so Spark may run it
 * again on another executor.
 *
 * @param counters how many values to count, or {@link #STORE}
 */
public record SampleTask(Recipe recipe, int counters) implements Function<long[], Drawn> {
  /** In place of counting, returns the samples themselves. */
  public static final int STORE = -1;

  @Override
  public Drawn call(long[] edges) throws IOException, ClassNotFoundException {
    TaskContext context = TaskContext.get();
    Runnable checkpoint =
        () -> {
          if (context.isInterrupted()) {
            throw new TaskKilledException("the solve has stopped");
          }
        };
    ClassLoader plugin = Workshop.loader(recipe.code());
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(plugin);
    try {
      return draw(Workshop.of(recipe, plugin), edges, checkpoint);
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  private Drawn draw(Workshop workshop, long[] edges, Runnable checkpoint) {
    Batch batch = new Batch(workshop.sampler(), recipe.randomSeed(), recipe.pool(), edges);
    try {
      Sampler.Drawer drawer = workshop.borrow();
      long start = System.nanoTime();
      byte[] packed =
          counters == STORE ? store(batch, drawer, checkpoint) : count(batch, drawer, checkpoint);
      // A drawer that was stopped halfway may have left its scratch space dirty, and is dropped.
      workshop.giveBack(drawer);
      return new Drawn(packed, batch.draws(), System.nanoTime() - start);
    } catch (TaskKilledException | InputException e) {
      throw e;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw new SamplerException(e);
    }
  }

  private static byte[] store(Batch batch, Sampler.Drawer drawer, Runnable checkpoint) {
    BlockWriter writer = new BlockWriter(checkpoint, bytes -> {});
    List<byte[]> blocks =
        IntStream.range(0, batch.blocks())
            .mapToObj(block -> BlockCodec.pack(batch.draw(block, drawer, writer)))
            .toList();
    ByteBuffer all =
        ByteBuffer.allocate(
            Math.toIntExact(blocks.stream().mapToLong(block -> block.length).sum()));
    blocks.forEach(all::put);
    return all.array();
  }

  private byte[] count(Batch batch, Sampler.Drawer drawer, Runnable checkpoint) {
    long[] counts = new long[counters];
    for (int block = 0; block < batch.blocks(); block++) {
      batch.tally(block, drawer, counts, checkpoint);
    }
    int[] raised = IntStream.range(0, counters).filter(counter -> counts[counter] != 0).toArray();
    ByteBuffer packed = ByteBuffer.allocate(raised.length * (Integer.BYTES + Long.BYTES));
    Arrays.stream(raised).forEach(counter -> packed.putInt(counter).putLong(counts[counter]));
    return packed.array();
  }
}
