/** The formats that are known and not read, so that each is refused by its name. */
@NullMarked
package dev.grapevine.formats.internal.foreign;

import org.jspecify.annotations.NullMarked;
