/** The benchmark's rows, in one suite for each family or topic. */
@NullMarked
package dev.grapevine.benchmarks;

import org.jspecify.annotations.NullMarked;
