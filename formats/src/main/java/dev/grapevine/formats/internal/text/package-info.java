/** From saved bytes to lines: unpacking, decoding, limits and the wording of errors. */
@NullMarked
package dev.grapevine.formats.internal.text;

import org.jspecify.annotations.NullMarked;
