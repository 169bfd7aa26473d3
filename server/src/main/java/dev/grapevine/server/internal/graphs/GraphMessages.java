package dev.grapevine.server.internal.graphs;

import dev.grapevine.formats.DisplayNames;
import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.NodeAttribute;
import dev.grapevine.formats.ReadOptions;
import dev.grapevine.formats.Reading;
import dev.grapevine.formats.Repeats;
import dev.grapevine.formats.WeightedGraph;
import dev.grapevine.server.internal.files.FileMessages;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.TopNode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Translates between the readers' types and the messages about a graph. */
final class GraphMessages {
  private static final int TOP_NODES = 5;

  private GraphMessages() {}

  static boolean setsAnOption(dev.grapevine.v1.ReadOptions read) {
    return !readOptions(read).equals(ReadOptions.DETECT);
  }

  static ReadOptions readOptions(dev.grapevine.v1.ReadOptions read) {
    return new ReadOptions(
        read.getFormat(),
        read.hasDirected() ? Optional.of(read.getDirected()) : Optional.empty(),
        List.copyOf(read.getColumnsList()),
        FileMessages.textOptions(read.getText()),
        read.getReverse(),
        Repeats.parse(read.getRepeats()));
  }

  static GraphInfo describe(GraphData data, WeightedGraph weighted, long bytes) {
    Reading reading = data.reading();
    DisplayNames names = DisplayNames.of(data);
    return GraphInfo.newBuilder()
        .setNodes(weighted.graph().nodeCount())
        .setArcs(weighted.graph().arcCount())
        .setFormat(reading.format())
        .setDirected(reading.directed())
        .setProbability(weighted.probability())
        .addAllColumns(reading.columns())
        .addAllNodeAttributes(data.nodeAttributes().stream().map(NodeAttribute::name).toList())
        .setDroppedLoops(reading.droppedLoops())
        .setDroppedRepeats(reading.droppedRepeats())
        .setMaxInDegree(data.maxInDegree())
        .setMaxOutDegree(data.maxOutDegree())
        .setIsolatedNodes(data.isolatedNodes())
        .setMemoryBytes(bytes)
        .addAllNotes(reading.notes())
        .addAllNotes(weighted.notes())
        .addAllTopNodes(
            Arrays.stream(data.topNodes(TOP_NODES))
                .mapToObj(node -> topNode(data, names, node))
                .toList())
        .build();
  }

  private static TopNode topNode(GraphData data, DisplayNames names, int node) {
    return TopNode.newBuilder()
        .setNode(data.names().name(node))
        .setName(names.name(node))
        .setOutDegree(data.topology().outDegree(node))
        .build();
  }
}
