/** Choosing seeds, on reverse reachable sets whose roots are infected. */
@NullMarked
package dev.grapevine.rcm.seeds;

import org.jspecify.annotations.NullMarked;
