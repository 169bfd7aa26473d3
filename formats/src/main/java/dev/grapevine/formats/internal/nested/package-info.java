/** The formats that nest attributes inside nodes and edges. */
@NullMarked
package dev.grapevine.formats.internal.nested;

import org.jspecify.annotations.NullMarked;
