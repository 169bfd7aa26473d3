/** The search for the fewest nodes that reach a goal, as a series of ordinary solves. */
@NullMarked
package dev.grapevine.engine.internal.planning;

import org.jspecify.annotations.NullMarked;
