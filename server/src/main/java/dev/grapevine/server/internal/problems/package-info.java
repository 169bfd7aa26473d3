/** Checks a request against what its family declares, and turns it into the solver's problem. */
@NullMarked
package dev.grapevine.server.internal.problems;

import org.jspecify.annotations.NullMarked;
