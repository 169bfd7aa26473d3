/** Reads the node lists and tables that parameters name. */
@NullMarked
package dev.grapevine.formats.table;

import org.jspecify.annotations.NullMarked;
