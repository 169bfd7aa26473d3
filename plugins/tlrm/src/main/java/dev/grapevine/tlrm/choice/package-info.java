/**
 * What all algorithms choose with. {@code Greedy} grows a {@code Campaign} towards an {@code Aim}
 * on the {@code Evidence} of a round, and {@code RumorSearch} certifies the result.
 */
@NullMarked
package dev.grapevine.tlrm.choice;

import org.jspecify.annotations.NullMarked;
