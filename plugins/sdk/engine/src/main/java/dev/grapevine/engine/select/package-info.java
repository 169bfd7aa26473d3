/** Which sets are feasible, and greedy choice among them. */
@NullMarked
package dev.grapevine.engine.select;

import org.jspecify.annotations.NullMarked;
