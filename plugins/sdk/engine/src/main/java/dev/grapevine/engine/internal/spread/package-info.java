/** The search for the seeds that spread the most, at any size of spread. */
@NullMarked
package dev.grapevine.engine.internal.spread;

import org.jspecify.annotations.NullMarked;
