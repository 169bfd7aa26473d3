/**
 * One world at a time. {@code Replay} builds a {@code World} from its key, {@code Race} plays it,
 * and {@code Saviors} reduces it to sets of nodes. {@code Grass} and {@code Fates} are the samplers
 * that choose and check with these.
 */
@NullMarked
package dev.grapevine.tlrm.world;

import org.jspecify.annotations.NullMarked;
