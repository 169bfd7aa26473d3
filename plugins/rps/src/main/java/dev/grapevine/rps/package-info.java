/**
 * Stops a spreading rumor with a truth campaign, by reverse prevention sampling. {@code model}
 * defines the race, {@code sampling} draws its saviour sets, and {@code PreventionSearch} chooses
 * and certifies seeds on them.
 */
@NullMarked
package dev.grapevine.rps;

import org.jspecify.annotations.NullMarked;
