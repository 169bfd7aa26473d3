/** Parts of confidence bounds that the engine uses in more than one way. */
@NullMarked
package dev.grapevine.engine.internal.bounds;

import org.jspecify.annotations.NullMarked;
