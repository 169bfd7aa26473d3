/** Turns sample counts and means into bounds that fail with no more than a stated chance. */
@NullMarked
package dev.grapevine.engine.bounds;

import org.jspecify.annotations.NullMarked;
