/** Runs and answers that differ a little from the ones that they wrap. */
@NullMarked
package dev.grapevine.engine.internal.decorators;

import org.jspecify.annotations.NullMarked;
