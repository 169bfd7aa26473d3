/**
 * Samples that follow a rumor. {@code Outbreak} picks the cheapest way to draw {@code Victims};
 * each draw is a {@code Victim} in a {@code World}, of which a family then reveals what it needs.
 */
@NullMarked
package dev.grapevine.engine.internal.victims;

import org.jspecify.annotations.NullMarked;
