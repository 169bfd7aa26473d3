/** Choosing nodes to boost for fixed seeds, on potentially reverse reachable (PRR) graphs. */
@NullMarked
package dev.grapevine.rcm.boost;

import org.jspecify.annotations.NullMarked;
