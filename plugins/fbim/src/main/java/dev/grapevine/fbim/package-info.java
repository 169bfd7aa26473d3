/** Fairness budget influence maximization: seeds under a quota for each community. */
@NullMarked
package dev.grapevine.fbim;

import org.jspecify.annotations.NullMarked;
