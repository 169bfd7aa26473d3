/** Judges what the columns of an edge list or a table hold, by their names and their values. */
@NullMarked
package dev.grapevine.formats.internal.columns;

import org.jspecify.annotations.NullMarked;
