package dev.grapevine.engine.host;

import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pool that takes what the cache has, and draws only the rest. */
final class StoredPool implements Pool {
  private final Sampler sampler;
  private final long randomSeed;
  private final String name;
  private final Drawing drawing;
  private final Ledger.Claim memory;
  private final @Nullable SampleCache cache;
  private final SampleCache.Key key;
  private final List<SampleBlock> blocks = new ArrayList<>();
  private long draws;
  private long cachedDraws;

  StoredPool(
      Sampler sampler,
      long randomSeed,
      String name,
      Drawing drawing,
      Ledger.Claim memory,
      @Nullable SampleCache cache) {
    this.sampler = sampler;
    this.randomSeed = randomSeed;
    this.name = name;
    this.drawing = drawing;
    this.memory = memory;
    this.cache = cache;
    key = new SampleCache.Key(cache == null ? "" : fingerprint(sampler), randomSeed, name);
  }

  @Override
  public Pool growTo(long wanted) {
    List<SampleBlock> cached = cache == null || draws >= wanted ? List.of() : cache.get(key);
    while (draws < wanted && blocks.size() < cached.size()) {
      SampleBlock block = cached.get(blocks.size());
      memory.add(block.bytes());
      blocks.add(block);
      draws += block.draws();
      cachedDraws += block.draws();
    }
    if (draws < wanted) {
      Batch batch = Batch.of(sampler, randomSeed, name, draws, wanted);
      blocks.addAll(drawing.draw(batch, memory::add));
      draws += batch.draws();
    }
    return this;
  }

  @Override
  public long draws() {
    return draws;
  }

  long cachedDraws() {
    return cachedDraws;
  }

  @Override
  public List<SampleBlock> blocks() {
    return List.copyOf(blocks);
  }

  @Override
  public void close() {
    memory.close();
    if (cache != null && !blocks.isEmpty() && draws > cachedDraws) {
      cache.put(key, blocks());
    }
    blocks.clear();
  }

  /** Hashes everything that the sampler holds, so no parameter can be left out of the key. */
  static String fingerprint(Serializable sampler) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      try (ObjectOutputStream out =
          new ObjectOutputStream(new DigestOutputStream(OutputStream.nullOutputStream(), digest))) {
        out.writeObject(sampler);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new IllegalStateException(
          sampler.getClass().getName() + " cannot be serialized: " + e, e);
    }
  }
}
