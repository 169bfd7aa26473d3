/**
 * Stops a spreading rumor with a truth campaign, by reverse prevention sampling.
 *
 * <p>A sample takes two steps: {@code Victims} draws a {@code World} and a root that the rumor
 * takes in it, and {@code Saviours} finds who would save that root. {@code PreventionSearch}
 * chooses on those samples. {@code Race} plays the model forwards, and shares none of their random
 * draws.
 */
@NullMarked
package dev.grapevine.rps;

import org.jspecify.annotations.NullMarked;
