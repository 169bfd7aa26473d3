package dev.grapevine.server.toy;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.host.Batch;
import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.engine.sampling.BlockWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A "cluster" that draws in this process, and is up while the file at its address exists. */
public final class ToyBackend implements SampleBackend {
  @Override
  public String name() {
    return "toy-cluster";
  }

  @Override
  public Connection connect(String address, Map<String, String> settings) {
    requireUp(address);
    return new Connection() {
      @Override
      public boolean repays(Duration localTime) {
        return Boolean.parseBoolean(settings.get("always"));
      }

      @Override
      public List<SampleBlock> draw(Graph graph, Batch batch, Runnable checkpoint) {
        requireUp(address);
        Sampler.Drawer drawer = batch.sampler().prepare(graph).get();
        BlockWriter writer = new BlockWriter(checkpoint, bytes -> {});
        return IntStream.range(0, batch.blocks())
            .mapToObj(block -> batch.draw(block, drawer, writer))
            .toList();
      }

      @Override
      public long[] tally(Graph graph, Batch batch, int counters, Runnable checkpoint) {
        throw new UnsupportedOperationException();
      }

      @Override
      public void close() {}
    };
  }

  private static void requireUp(String address) {
    if (!Files.exists(Path.of(address))) {
      throw new UnavailableException("the toy cluster is down", null);
    }
  }
}
