/** Influence maximization: the k seeds from which a message reaches the most. */
@NullMarked
package dev.grapevine.im;

import org.jspecify.annotations.NullMarked;
