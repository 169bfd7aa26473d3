/**
 * Rumor against truth in the engine's worlds. {@code Race} plays one. {@code Fates} does that for
 * random victims, and {@code MonteCarlo} for whole cascades.
 */
@NullMarked
package dev.grapevine.tlrm.race;

import org.jspecify.annotations.NullMarked;
