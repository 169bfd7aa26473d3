/** How risks are divided, and the parts of bounds that the engine uses in more than one way. */
@NullMarked
package dev.grapevine.engine.internal.bounds;

import org.jspecify.annotations.NullMarked;
