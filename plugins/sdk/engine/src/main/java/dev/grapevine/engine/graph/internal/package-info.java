/** Turns a list of arcs into sorted arrays. The readers and the server share it; plugins do not. */
@NullMarked
package dev.grapevine.engine.graph.internal;

import org.jspecify.annotations.NullMarked;
