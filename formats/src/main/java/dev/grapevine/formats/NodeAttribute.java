package dev.grapevine.formats;

import dev.grapevine.engine.graph.internal.NameTable;

/**
 * A text on some or all nodes.
 *
 * @param values the distinct texts
 * @param valueOfNode for each node, the number of its text, or -1
 */
public record NodeAttribute(String name, NameTable values, int[] valueOfNode) {}
