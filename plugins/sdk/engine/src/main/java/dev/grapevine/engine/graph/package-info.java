/** Builds graphs in code. */
@NullMarked
package dev.grapevine.engine.graph;

import org.jspecify.annotations.NullMarked;
