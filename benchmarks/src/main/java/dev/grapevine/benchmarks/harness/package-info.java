/** Starts servers and peers, interleaves their runs, and prints medians, ranges and ratios. */
@NullMarked
package dev.grapevine.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
