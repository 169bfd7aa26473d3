package dev.grapevine.server.internal.graphs;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.formats.GraphData;
import dev.grapevine.v1.GraphInfo;

/**
 * A graph that is ready for solving.
 *
 * @param key equal for two graphs only if they have the same arcs and probabilities
 * @param data all that its file held
 */
public record LoadedGraph(Object key, GraphData data, Graph graph, GraphInfo info) {}
