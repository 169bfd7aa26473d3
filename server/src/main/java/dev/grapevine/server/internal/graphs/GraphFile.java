package dev.grapevine.server.internal.graphs;

import com.google.protobuf.Timestamp;
import dev.grapevine.engine.graph.internal.NameTable;
import dev.grapevine.engine.graph.internal.Neighbors;
import dev.grapevine.engine.graph.internal.Topology;
import dev.grapevine.formats.ArcColumn;
import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.Reading;
import dev.grapevine.server.internal.memory.Account;
import dev.grapevine.server.internal.storage.CheckedReader;
import dev.grapevine.server.internal.storage.CheckedWriter;
import dev.grapevine.server.internal.storage.FileKind;
import dev.grapevine.v1.StoredGraph;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.DoubleConsumer;

/**
 * A stored graph: a short header for listings, then the arrays exactly as they lie in memory, so
 * that opening it is one pass with no parsing or sorting. docs/server.md gives the layout.
 */
final class GraphFile implements Closeable {
  /** A mapped graph opens sooner and needs far less heap, but a copy is read a little faster. */
  private static final long MOST_COPIED_BYTES = 1L << 30;

  private final CheckedReader in;
  private final String name;
  private final String identity;
  private final String probability;
  private final long dataBytes;
  private final StoredGraph description;

  private GraphFile(CheckedReader in, String name) throws IOException {
    this.in = in;
    this.name = name;
    identity = in.readText();
    probability = in.readText();
    dataBytes = in.readLong();
    byte[] message = in.readBytes();
    in.endSection();
    description =
        StoredGraph.parseFrom(message).toBuilder().setName(name).setSizeBytes(in.size()).build();
  }

  /** Opens a graph, and reads its header. */
  static GraphFile open(Path path, String name) throws IOException {
    CheckedReader in =
        CheckedReader.open(
            path,
            FileKind.GRAPH,
            "the stored graph '" + name + "'",
            "delete it and import it again");
    try {
      return new GraphFile(in, name);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Writes a new file, with the probability that requests get if they name none. */
  static void write(Path path, LoadedGraph graph, String probability, Runnable checkpoint)
      throws IOException {
    GraphData data = graph.data();
    try (CheckedWriter out = new CheckedWriter(path, FileKind.GRAPH, checkpoint)) {
      out.writeText(UUID.randomUUID().toString());
      out.writeText(probability);
      out.writeLong(data.bytes());
      out.writeBytes(
          StoredGraph.newBuilder()
              .setInfo(graph.info())
              .setImportTime(Timestamp.newBuilder().setSeconds(Instant.now().getEpochSecond()))
              .build()
              .toByteArray());
      out.endSection();
      writeTopology(out, data.topology());
      writeNames(out, data.names());
      writeColumns(out, data);
      writeReading(out, data.reading());
      out.finish();
    }
  }

  /** Differs between any two imports, and so is fit for a cache key. */
  String identity() {
    return identity;
  }

  String probability() {
    return probability;
  }

  StoredGraph description() {
    return description;
  }

  /** Reads the rest of the file, and leaves the neighbors of a large graph where they are. */
  GraphData readData(Account account, DoubleConsumer progress) {
    boolean mapped = dataBytes > Math.min(MOST_COPIED_BYTES, account.budget() / 2);
    long mappedEachWay = mapped ? 4L * description.getInfo().getArcs() : 0;
    long atLeast = Math.max(0, dataBytes - 2 * mappedEachWay);
    String purpose = "loading the graph '" + name + "'";
    account.require(atLeast, purpose);
    in.reportTo(progress);
    try {
      Topology topology = readTopology(mapped);
      if (topology.isSymmetric()) {
        account.require(dataBytes - mappedEachWay - atLeast, purpose);
      }
      NameTable names = readNames();
      List<ArcColumn> columns = new ArrayList<>();
      for (int left = in.readCount(1); left > 0; left--) {
        columns.add(
            new ArcColumn(
                in.readText(), in.readInt(), in.readFlag(), in.readFloats(), in.readText()));
      }
      List<NodeAttribute> attributes = new ArrayList<>();
      for (int left = in.readCount(1); left > 0; left--) {
        attributes.add(new NodeAttribute(in.readText(), readNames(), in.readInts()));
      }
      Reading reading = readReading();
      in.endSection();
      return new GraphData(topology, names, columns, attributes, reading);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private static void writeTopology(CheckedWriter out, Topology topology) throws IOException {
    out.writeInts(topology.inOffsets());
    out.writeInts(topology.arcCount(), topology.inNeighbors());
    out.writeFlag(topology.isSymmetric());
    if (!topology.isSymmetric()) {
      out.writeInts(topology.outOffsets());
      out.writeInts(topology.arcCount(), topology.outNeighbors());
    }
  }

  private Topology readTopology(boolean mapped) throws IOException {
    int[] offsets = in.readInts();
    Neighbors neighbors = readNeighbors(mapped);
    return in.readFlag()
        ? Topology.symmetric(offsets, neighbors)
        : new Topology(offsets, neighbors, in.readInts(), readNeighbors(mapped));
  }

  private Neighbors readNeighbors(boolean mapped) throws IOException {
    return mapped ? new MappedNeighbors(in.mapInts()) : Neighbors.of(in.readInts());
  }

  private static void writeNames(CheckedWriter out, NameTable names) throws IOException {
    out.writeBytes(names.text());
    out.writeInts(names.offsets());
  }

  private NameTable readNames() throws IOException {
    return new NameTable(in.readBytes(), in.readInts());
  }

  private static void writeColumns(CheckedWriter out, GraphData data) throws IOException {
    out.writeInt(data.arcColumns().size());
    for (ArcColumn column : data.arcColumns()) {
      out.writeText(column.name());
      out.writeInt(column.position());
      out.writeFlag(column.weight());
      out.writeFloats(column.values());
      out.writeText(column.firstOutsideUnit());
    }
    out.writeInt(data.nodeAttributes().size());
    for (NodeAttribute attribute : data.nodeAttributes()) {
      out.writeText(attribute.name());
      writeNames(out, attribute.values());
      out.writeInts(attribute.valueOfNode());
    }
  }

  private static void writeReading(CheckedWriter out, Reading reading) throws IOException {
    out.writeText(reading.file());
    out.writeText(reading.format());
    out.writeFlag(reading.directed());
    writeTexts(out, reading.columns());
    out.writeInt(reading.droppedLoops());
    out.writeInt(reading.droppedRepeats());
    writeTexts(out, reading.notes());
  }

  private Reading readReading() throws IOException {
    return new Reading(
        in.readText(),
        in.readText(),
        in.readFlag(),
        readTexts(),
        in.readInt(),
        in.readInt(),
        readTexts());
  }

  private static void writeTexts(CheckedWriter out, List<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      out.writeText(text);
    }
  }

  private List<String> readTexts() throws IOException {
    List<String> texts = new ArrayList<>();
    for (int left = in.readCount(1); left > 0; left--) {
      texts.add(in.readText());
    }
    return texts;
  }
}
