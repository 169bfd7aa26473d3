package dev.grapevine.server.internal.graphs;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.Reading;
import dev.grapevine.v1.GraphInfo;

/**
 * A graph that is ready for solving.
 *
 * @param key equal for two graphs only if they have the same arcs and probabilities
 * @param data all that its file held
 */
public record LoadedGraph(Object key, GraphData data, Graph graph, GraphInfo info) {
  /** The same graph under one request's own name for it, since its errors say that name. */
  LoadedGraph calledBy(String name) {
    return new LoadedGraph(key, calledBy(name, data), graph, info);
  }

  static GraphData calledBy(String name, GraphData data) {
    Reading first = data.reading();
    return new GraphData(
        data.topology(),
        data.names(),
        data.arcColumns(),
        data.nodeAttributes(),
        new Reading(
            name,
            first.format(),
            first.directed(),
            first.columns(),
            first.droppedLoops(),
            first.droppedRepeats(),
            first.notes()));
  }
}
