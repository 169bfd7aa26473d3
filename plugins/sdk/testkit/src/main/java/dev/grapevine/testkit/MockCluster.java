package dev.grapevine.testkit;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeNames;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.host.Batch;
import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.engine.sampling.BlockWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Draws as a cluster would: from a serialized copy of the sampler, on a graph with no names. */
final class MockCluster implements SampleBackend.Connection {
  private static final NodeNames NO_NAMES =
      new NodeNames() {
        @Override
        public String name(int node) {
          throw new AssertionError("a sampler read a node's name");
        }

        @Override
        public int find(String name) {
          throw new AssertionError("a sampler read a node's name");
        }
      };

  @Override
  public boolean isAlive() {
    return true;
  }

  @Override
  public boolean repays(Duration localTime) {
    return true;
  }

  @Override
  public void draw(Graph graph, Batch batch, Consumer<SampleBlock> sink, Runnable checkpoint) {
    Supplier<Sampler.Drawer> drawers = drawers(graph, batch);
    BlockWriter writer = new BlockWriter(checkpoint, bytes -> {});
    // A new drawer for each block exposes one that remembers its earlier calls.
    for (int block = 0; block < batch.blocks(); block++) {
      sink.accept(batch.draw(block, drawers.get(), writer));
    }
  }

  @Override
  public long[] tally(Graph graph, Batch batch, int counters, Runnable checkpoint) {
    Supplier<Sampler.Drawer> drawers = drawers(graph, batch);
    long[] counts = new long[counters];
    for (int block = 0; block < batch.blocks(); block++) {
      batch.tally(block, drawers.get(), counts, checkpoint);
    }
    return counts;
  }

  @Override
  public void close() {}

  private static Supplier<Sampler.Drawer> drawers(Graph graph, Batch batch) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(batch.sampler());
      }
      try (ObjectInputStream in =
          new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
        return ((Sampler) in.readObject()).prepare(new Graph(NO_NAMES, graph.in(), graph.out()));
      }
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError("a sampler must be serializable", e);
    }
  }
}
