package dev.grapevine.api.graph;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** A directed graph with a probability on each arc, and no self-loops or repeated arcs. */
public final class Graph {
  private final NodeNames names;
  private final Adjacency in;
  private final Adjacency out;
  private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

  /** Joins two views of the same arcs. */
  public Graph(NodeNames names, Adjacency in, Adjacency out) {
    this.names = names;
    this.in = in;
    this.out = out;
  }

  public int nodeCount() {
    return in.nodeCount();
  }

  public int arcCount() {
    return in.begin(nodeCount());
  }

  /** The user's ids for the nodes. Samplers must not read them: a cluster does not have them. */
  public NodeNames names() {
    return names;
  }

  /** The arcs into each node. Their positions here number the arcs of the graph. */
  public Adjacency in() {
    return in;
  }

  /** The arcs out of each node. */
  public Adjacency out() {
    return out;
  }

  /**
   * A read-only table that depends on the graph alone, built once for all requests. No budget
   * counts it, so it may take a few bytes a node but none for each arc.
   */
  public <T> T derived(Class<T> type, Function<Graph, T> build) {
    return type.cast(derived.computeIfAbsent(type, key -> build.apply(this)));
  }
}
