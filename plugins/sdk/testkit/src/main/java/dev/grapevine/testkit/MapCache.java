package dev.grapevine.testkit;

import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.engine.host.SampleCache;
import java.util.List;
import java.util.Map;

/** A cache that keeps every pool. */
record MapCache(Map<SampleCache.Key, List<SampleBlock>> pools) implements SampleCache {
  @Override
  public List<SampleBlock> get(Key key) {
    return pools.getOrDefault(key, List.of());
  }

  @Override
  public void put(Key key, List<SampleBlock> blocks) {
    pools.put(key, blocks);
  }
}
