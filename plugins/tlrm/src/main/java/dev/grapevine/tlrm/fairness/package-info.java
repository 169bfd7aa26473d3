/**
 * The proof of fairness. {@code FairnessCertificate} joins a lower bound on a selection's worst
 * share, from {@code ShareBounds}, with the upper bound of {@code BestWorstShare}.
 */
@NullMarked
package dev.grapevine.tlrm.fairness;

import org.jspecify.annotations.NullMarked;
