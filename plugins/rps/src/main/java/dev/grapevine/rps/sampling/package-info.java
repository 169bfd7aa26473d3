/**
 * Samples of the race, each in two steps: {@code Victims} draws a {@code World} and a root that the
 * rumor takes in it, and {@code Saviours} finds who would save that root.
 */
@NullMarked
package dev.grapevine.rps.sampling;

import org.jspecify.annotations.NullMarked;
