package dev.grapevine.benchmarks.harness;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.formats.GraphReader;
import dev.grapevine.formats.Probabilities;
import dev.grapevine.formats.ReadMonitor;
import dev.grapevine.formats.ReadOptions;
import dev.grapevine.formats.Source;
import dev.grapevine.formats.TextOptions;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The graph that grapevine reads from a file, for a peer that wants ids from 0. Ids keep the order
 * of the file's own numbers, so the peer has the locality that it would have on the original.
 */
public final class PeerGraph {
  /** Formats one arc as a line of a peer's file. */
  @FunctionalInterface
  public interface ArcLine {
    String of(int tail, int head, float probability);
  }

  private final Graph graph;
  private final int[] nodeById;
  private final int[] idByNode;

  /** Reads a file with numeric ids; an empty {@code probability} is the default. */
  public PeerGraph(Path file, boolean undirected, String probability) {
    graph = read(file, undirected, probability);
    long[] numbers =
        IntStream.range(0, graph.nodeCount())
            .mapToLong(node -> Long.parseLong(graph.names().name(node)))
            .toArray();
    nodeById = IntStream.range(0, graph.nodeCount()).toArray();
    LongArrays.radixSortIndirect(nodeById, numbers, false);
    idByNode = new int[nodeById.length];
    for (int id = 0; id < nodeById.length; id++) {
      idByNode[nodeById[id]] = id;
    }
  }

  /** Reads a graph as the server does. */
  public static Graph read(Path file, boolean undirected, String probability) {
    ReadOptions options =
        new ReadOptions(
            "", undirected ? Optional.of(false) : Optional.empty(), List.of(), TextOptions.DETECT);
    Source source = Io.call(() -> Source.of(file.toString(), file));
    return Probabilities.parse(probability)
        .apply(GraphReader.read(source, options, ReadMonitor.NONE), 0, () -> {})
        .graph();
  }

  public int nodeCount() {
    return graph.nodeCount();
  }

  public int arcCount() {
    return graph.arcCount();
  }

  /** The peer's id for a node of the file. */
  public int id(String name) {
    return idByNode[graph.names().find(name)];
  }

  /** The file's name for one of the peer's ids. */
  public String name(int id) {
    return graph.names().name(nodeById[id]);
  }

  /** Writes the "AdjacencyGraph" text of the Problem Based Benchmark Suite. */
  public void writeAdjacency(Path file) {
    Adjacency out = graph.out();
    StringBuilder head = new StringBuilder("AdjacencyGraph\n" + nodeCount() + "\n" + arcCount());
    int offset = 0;
    for (int node : nodeById) {
      head.append('\n').append(offset);
      offset += out.degree(node);
    }
    write(file, head.toString(), (tail, neighbor, unused) -> Integer.toString(neighbor));
  }

  /** Writes a first line, unless it is empty, and then the arcs in order of their tails. */
  public void write(Path file, String firstLine, ArcLine line) {
    Adjacency out = graph.out();
    Io.call(
        () -> {
          try (Writer writer = Files.newBufferedWriter(file)) {
            writer.write(firstLine.isEmpty() ? "" : firstLine + "\n");
            for (int node : nodeById) {
              for (int arc = out.begin(node); arc < out.end(node); arc++) {
                writer.write(
                    line.of(idByNode[node], idByNode[out.neighbor(arc)], out.probability(node, arc))
                        + "\n");
              }
            }
          }
          return file;
        });
  }
}
