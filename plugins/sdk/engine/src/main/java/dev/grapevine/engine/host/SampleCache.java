package dev.grapevine.engine.host;

import dev.grapevine.api.sampling.SampleBlock;
import java.util.List;

/**
 * Keeps pools between solves. A key says nothing of the graph or of the plugin's version, so the
 * host gives each solve a view that is limited to those two.
 */
public interface SampleCache {
  /** Everything else that fixes a pool's samples; {@code sampler} is a hash of the recipe. */
  record Key(String sampler, long randomSeed, String pool) {}

  /** The first blocks of the pool, or none. */
  List<SampleBlock> get(Key key);

  /** Offers the first blocks of a pool, once the solve has released their memory. */
  void put(Key key, List<SampleBlock> blocks);
}
