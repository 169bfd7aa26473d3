/** Rumor correction: the solver, its evaluation, and the split of one budget. */
@NullMarked
package dev.grapevine.rcm;

import org.jspecify.annotations.NullMarked;
