/** The graph that a reader fills, and the choice of reader. */
@NullMarked
package dev.grapevine.formats.internal.graph;

import org.jspecify.annotations.NullMarked;
