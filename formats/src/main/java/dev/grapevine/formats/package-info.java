/** Reads a graph file of any format, and puts probabilities on its arcs. */
@NullMarked
package dev.grapevine.formats;

import org.jspecify.annotations.NullMarked;
