package dev.grapevine.api.graph;

/** Translates between nodes and the user's own ids for them. */
public interface NodeNames {
  /** The id of a node, exactly as it was given. */
  String name(int node);

  /** The node with this id, or -1. */
  int find(String name);
}
