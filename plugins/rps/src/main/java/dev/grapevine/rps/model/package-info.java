/**
 * The race between a rumor and the truth. {@code Race} plays it forwards, and shares no random draw
 * with the samplers.
 */
@NullMarked
package dev.grapevine.rps.model;

import org.jspecify.annotations.NullMarked;
