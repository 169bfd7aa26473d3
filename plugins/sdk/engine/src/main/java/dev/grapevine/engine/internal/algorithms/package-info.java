/** Runs an algorithm that a plugin added to a family, and checks what it chooses. */
@NullMarked
package dev.grapevine.engine.internal.algorithms;

import org.jspecify.annotations.NullMarked;
