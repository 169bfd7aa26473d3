/**
 * Fair influence maximization: the k seeds whose message spreads widely, and evenly over groups.
 */
@NullMarked
package dev.grapevine.abris;

import org.jspecify.annotations.NullMarked;
