package dev.grapevine.spark.internal.executor;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeNames;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.util.KnownSizeEstimation;
import org.jspecify.annotations.Nullable;

/** A graph's arcs and probabilities on their way to the executors. Its node names stay behind. */
public final class GraphParcel implements Serializable, KnownSizeEstimation {
  private static final NodeNames NO_NAMES =
      new NodeNames() {
        @Override
        public String name(int node) {
          throw new UnsupportedOperationException("a sampler may not read the names of nodes");
        }

        @Override
        public int find(String name) {
          throw new UnsupportedOperationException("a sampler may not read the names of nodes");
        }
      };

  /** On the driver, where Spark keeps the parcel, it must not keep an evicted graph alive. */
  private transient Supplier<@Nullable Graph> graph;

  private transient long bytes;

  public GraphParcel(Graph graph) {
    this.graph = new WeakReference<>(graph)::get;
  }

  Graph graph() {
    return Objects.requireNonNull(graph.get(), "the server no longer holds the graph");
  }

  @Override
  public long estimatedSize() {
    return bytes;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    Graph held = graph.get();
    out.writeBoolean(held != null);
    if (held != null) {
      write(held.in(), out);
      write(held.out(), out);
    }
  }

  private void readObject(ObjectInputStream in) throws IOException {
    Graph received = in.readBoolean() ? new Graph(NO_NAMES, read(in), read(in)) : null;
    graph = () -> received;
  }

  /**
   * Streams the arcs, so that Spark's compressed pieces are the only copy that the server makes.
   */
  private static void write(Adjacency arcs, ObjectOutputStream out) throws IOException {
    int nodes = arcs.nodeCount();
    boolean byArc = arcs.probabilityBy() == Adjacency.ProbabilityBy.ARC;
    boolean byNode = arcs.probabilityBy() == Adjacency.ProbabilityBy.NODE;
    out.writeUTF(arcs.probabilityBy().name());
    out.writeInt(nodes);
    out.writeInt(arcs.begin(nodes));
    float[] shared = new float[byArc ? 0 : nodes];
    for (int node = 0; node < nodes; node++) {
      out.writeInt(arcs.degree(node));
      if (byNode) {
        shared[node] = arcs.probability(node, arcs.begin(node));
      }
      for (int arc = arcs.begin(node); arc < arcs.end(node); arc++) {
        out.writeInt(arcs.neighbor(arc));
        if (byArc) {
          out.writeFloat(arcs.probability(node, arc));
        } else if (!byNode) {
          shared[arcs.neighbor(arc)] = arcs.probability(node, arc);
        }
      }
    }
    for (float probability : shared) {
      out.writeFloat(probability);
    }
  }

  private Adjacency read(ObjectInputStream in) throws IOException {
    Adjacency.ProbabilityBy by = Adjacency.ProbabilityBy.valueOf(in.readUTF());
    boolean byArc = by == Adjacency.ProbabilityBy.ARC;
    int nodes = in.readInt();
    int[] offsets = new int[nodes + 1];
    int[] neighbors = new int[in.readInt()];
    float[] probabilities = new float[byArc ? neighbors.length : nodes];
    for (int node = 0; node < nodes; node++) {
      offsets[node + 1] = offsets[node] + in.readInt();
      for (int arc = offsets[node]; arc < offsets[node + 1]; arc++) {
        neighbors[arc] = in.readInt();
        if (byArc) {
          probabilities[arc] = in.readFloat();
        }
      }
    }
    for (int node = 0; !byArc && node < nodes; node++) {
      probabilities[node] = in.readFloat();
    }
    bytes += Integer.BYTES * ((long) offsets.length + neighbors.length + probabilities.length);
    return new Adjacency(offsets, neighbors, by, probabilities);
  }
}
