/** The read-only graph that all requests share. Nodes are dense ints, in no promised order. */
@NullMarked
package dev.grapevine.api.graph;

import org.jspecify.annotations.NullMarked;
