package dev.grapevine.engine.sampling;

import dev.grapevine.api.Run;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/**
 * Another view of a pool's samples, such as the set of nodes that win a stored subgraph on their
 * own. Each sample is converted once, in parallel.
 */
public final class DerivedPool implements Pool {
  /** Converts samples on one thread. */
  @FunctionalInterface
  public interface Converter {
    /** Hands the sink what one stored sample becomes; nothing stands for an empty sample. */
    void convert(int[] values, int from, int to, Sampler.Sink sink);
  }

  private final Run run;
  private final Pool source;
  private final Supplier<Converter> converters;
  private final List<SampleBlock> blocks = new ArrayList<>();
  private final List<Run.Reservation> memory = Collections.synchronizedList(new ArrayList<>());

  /** A view of {@code source}, which stays open when this is closed. */
  public DerivedPool(Run run, Pool source, Supplier<Converter> converters) {
    this.run = run;
    this.source = source;
    this.converters = converters;
  }

  @Override
  public Pool growTo(long draws) {
    List<SampleBlock> all = source.growTo(draws).blocks();
    List<SampleBlock> fresh = all.subList(blocks.size(), all.size());
    SampleBlock[] converted = new SampleBlock[fresh.size()];
    run.parallel(
        fresh.size(),
        () -> {
          Converter converter = converters.get();
          BlockWriter writer =
              new BlockWriter(run::checkpoint, bytes -> memory.add(run.reserve(bytes)));
          return task -> converted[task] = convert(fresh.get(task), converter, writer);
        });
    blocks.addAll(Arrays.asList(converted));
    return this;
  }

  @Override
  public long draws() {
    return blocks.stream().mapToLong(SampleBlock::draws).sum();
  }

  @Override
  public List<SampleBlock> blocks() {
    return List.copyOf(blocks);
  }

  @Override
  public void close() {
    blocks.clear();
    memory.forEach(Run.Reservation::close);
  }

  private static SampleBlock convert(SampleBlock block, Converter converter, BlockWriter writer) {
    for (int sample = 0; sample < block.size(); sample++) {
      converter.convert(block.values(), block.begin(sample), block.end(sample), writer);
    }
    SampleBlock converted = writer.finish();
    return new SampleBlock(block.draws(), converted.offsets(), converted.values());
  }
}
