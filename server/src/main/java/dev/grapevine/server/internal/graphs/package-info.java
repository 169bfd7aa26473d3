/** Graphs in memory, shared by content, and graphs on disk, kept by name. */
@NullMarked
package dev.grapevine.server.internal.graphs;

import org.jspecify.annotations.NullMarked;
