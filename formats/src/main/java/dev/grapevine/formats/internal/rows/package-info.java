/** From lines to cells: delimiters, comments, titles, headers and numbers. */
@NullMarked
package dev.grapevine.formats.internal.rows;

import org.jspecify.annotations.NullMarked;
