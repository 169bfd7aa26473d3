/** Rows that are not one arc each: adjacency matrices, adjacency lists and SIF. */
@NullMarked
package dev.grapevine.formats.internal.adjacency;

import org.jspecify.annotations.NullMarked;
