/** Takes a checked question through loading and its solver, to a result. */
@NullMarked
package dev.grapevine.server.internal.solving;

import org.jspecify.annotations.NullMarked;
