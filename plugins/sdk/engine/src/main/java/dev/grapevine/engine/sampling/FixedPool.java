package dev.grapevine.engine.sampling;

import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import java.util.List;

/** Samples that were picked out of other pools, for code that reads a pool and does not grow it. */
public record FixedPool(SampleBlock block) implements Pool {
  @Override
  public Pool growTo(long draws) {
    if (draws > draws()) {
      throw new UnsupportedOperationException("a fixed pool cannot grow");
    }
    return this;
  }

  @Override
  public long draws() {
    return block.draws();
  }

  @Override
  public List<SampleBlock> blocks() {
    return List.of(block);
  }

  @Override
  public void close() {}
}
