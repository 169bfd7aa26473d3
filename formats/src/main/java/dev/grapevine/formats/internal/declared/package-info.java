/** Formats that declare their columns or their form above their rows: GDF and DL. */
@NullMarked
package dev.grapevine.formats.internal.declared;

import org.jspecify.annotations.NullMarked;
