/** Edge lists: plain, CSV, NetworkX and KONECT. */
@NullMarked
package dev.grapevine.formats.internal.edgelist;

import org.jspecify.annotations.NullMarked;
