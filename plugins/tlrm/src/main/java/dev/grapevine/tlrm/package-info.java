/**
 * Fair, loss-aware rumor mitigation. {@code Tcic} is the model. {@code Grass} draws its victims,
 * each with its {@code PathCuts} and its {@code Saviors}. The paper's algorithms are {@code FwsRm},
 * {@code FairMc} and the {@code Naive} baselines, and {@code Auto} is the default.
 */
@NullMarked
package dev.grapevine.tlrm;

import org.jspecify.annotations.NullMarked;
