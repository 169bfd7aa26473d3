/** The engine's inner loops under JMH, on one thread. */
@NullMarked
package dev.grapevine.benchmarks.kernels;

import org.jspecify.annotations.NullMarked;
