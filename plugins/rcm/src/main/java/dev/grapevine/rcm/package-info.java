/**
 * Rumor correction. {@code Boosting} and {@code Joint} choose on whole cascades, and {@code
 * CutBound} bounds their optimum by the {@code PrrCuts} of the paper's {@code PrrGraph}s. {@code
 * Sandwich} is the paper's algorithm for boosts.
 */
@NullMarked
package dev.grapevine.rcm;

import org.jspecify.annotations.NullMarked;
