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
import java.util.Map;
import java.util.function.Consumer;

/**
 * A "cluster" that draws in this process, and is up while the file at its address exists. A
 * connection that has found it down never recovers.
 */
public final class ToyBackend implements SampleBackend {
  @Override
  public String name() {
    return "toy-cluster";
  }

  @Override
  public Connection connect(String address, Map<String, String> settings) {
    requireUp(Files.exists(Path.of(address)));
    return new Connection() {
      private boolean failed;

      @Override
      public boolean isAlive() {
        return !failed;
      }

      @Override
      public boolean repays(Duration localTime) {
        return Boolean.parseBoolean(settings.get("always"));
      }

      @Override
      public void draw(Graph graph, Batch batch, Consumer<SampleBlock> sink, Runnable checkpoint) {
        failed |= !Files.exists(Path.of(address));
        requireUp(!failed);
        Sampler.Drawer drawer = batch.sampler().prepare(graph).get();
        BlockWriter writer = new BlockWriter(checkpoint, bytes -> {});
        for (int block = 0; block < batch.blocks(); block++) {
          sink.accept(batch.draw(block, drawer, writer));
        }
      }

      @Override
      public long[] tally(Graph graph, Batch batch, int counters, Runnable checkpoint) {
        throw new UnsupportedOperationException();
      }

      @Override
      public void close() {}
    };
  }

  private static void requireUp(boolean up) {
    if (!up) {
      throw new UnavailableException("the toy cluster is down", null);
    }
  }
}
