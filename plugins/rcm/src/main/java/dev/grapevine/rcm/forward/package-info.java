/**
 * Whole cascades with boosts. {@code Exchange} chooses by their {@code Marginals}, and {@code
 * Cascades} scores.
 */
@NullMarked
package dev.grapevine.rcm.forward;

import org.jspecify.annotations.NullMarked;
