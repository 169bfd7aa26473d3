/**
 * Choosing seeds. {@code Greedy} grows a {@code Campaign} towards an {@code Aim} on the {@code
 * Evidence} of a round, for {@code Auto} and for the paper's {@code FwsRm} and {@code FairMc}.
 */
@NullMarked
package dev.grapevine.tlrm.choice;

import org.jspecify.annotations.NullMarked;
