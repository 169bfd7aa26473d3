package dev.grapevine.server.internal.graphs;

import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.NodeNames;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.formats.DisplayNames;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.v1.ReadGraphResponse;
import dev.grapevine.v1.ReadGraphResponse.Arc;
import dev.grapevine.v1.ReadGraphResponse.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Fills one page of a graph or of a part of it. The nodes are passed twice, first for themselves
 * and then for their arcs. A token holds the place in those two passes, and the arcs done at that
 * place.
 */
final class GraphPage {
  private static final Pattern TOKEN = Pattern.compile("([0-9a-f]+)-(\\d{1,10})-(\\d{1,10})");

  /** The tag and the length before each item. */
  private static final int FRAME_BYTES = 3;

  private final LoadedGraph graph;
  private final NodeNames ids;
  private final List<NodeSet> lookups;
  private final int count;
  private final IntUnaryOperator nodeAt;
  private final IntPredicate isIncluded;

  /** Tells the tokens of a graph that has been replaced since, which would give a mix of both. */
  private final String fingerprint;

  private final ReadGraphResponse.Builder page = ReadGraphResponse.newBuilder();
  private long room;
  private long place;
  private long arcsDone;

  GraphPage(LoadedGraph graph, List<NodeSet> lookups, Optional<NodeSet> part, long bytes) {
    this.graph = graph;
    this.lookups = lookups;
    ids = graph.graph().names();
    room = bytes;
    int[] members = part.orElse(NodeSet.EMPTY).toArray();
    count = part.isPresent() ? members.length : graph.graph().nodeCount();
    nodeAt = part.isPresent() ? index -> members[index] : index -> index;
    isIncluded = part.isPresent() ? part.get()::contains : node -> true;
    fingerprint = Integer.toHexString((graph.key() + Arrays.toString(members)).hashCode());
  }

  ReadGraphResponse from(String token, Runnable checkpoint) {
    if (!token.isEmpty()) {
      resume(token);
    }
    if (place < count) {
      DisplayNames names = DisplayNames.of(graph.data());
      for (; place < count && room > 0; place++) {
        addNode(nodeAt.applyAsInt((int) place), names);
      }
    }
    while (place < 2L * count && room > 0) {
      checkpoint.run();
      addArcs(nodeAt.applyAsInt((int) (place - count)));
    }
    if (place < 2L * count) {
      page.setNextPageToken(fingerprint + "-" + place + "-" + arcsDone);
    }
    return page.build();
  }

  private void resume(String token) {
    Matcher parts = TOKEN.matcher(token);
    if (!parts.matches() || !parts.group(1).equals(fingerprint)) {
      throw Failure.invalid(
          "page_token",
          "page_token is not one of this graph's, which may have been replaced; start again");
    }
    place = Long.parseLong(parts.group(2));
    arcsDone = Long.parseLong(parts.group(3));
  }

  private void addNode(int node, DisplayNames names) {
    Node.Builder message = Node.newBuilder().setId(ids.name(node)).setName(names.name(node));
    IntStream.range(0, lookups.size())
        .filter(lookup -> lookups.get(lookup).contains(node))
        .forEach(message::addLookups);
    Node built = message.build();
    page.addNodes(built);
    room -= FRAME_BYTES + built.getSerializedSize();
  }

  /** Adds as many of a node's arcs as fit, and moves on if that is all of them. */
  private void addArcs(int tail) {
    Adjacency out = graph.graph().out();
    String id = ids.name(tail);
    for (; arcsDone < out.degree(tail); arcsDone++) {
      if (room <= 0) {
        return;
      }
      int position = out.begin(tail) + (int) arcsDone;
      if (isIncluded.test(out.neighbor(position))) {
        Arc arc =
            Arc.newBuilder()
                .setTail(id)
                .setHead(ids.name(out.neighbor(position)))
                .setProbability(out.probability(tail, position))
                .build();
        page.addArcs(arc);
        room -= FRAME_BYTES + arc.getSerializedSize();
      }
    }
    place++;
    arcsDone = 0;
  }
}
