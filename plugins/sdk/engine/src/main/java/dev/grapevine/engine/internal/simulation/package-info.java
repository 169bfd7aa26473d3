/** What the evaluations of all families say about their intervals. */
@NullMarked
package dev.grapevine.engine.internal.simulation;

import org.jspecify.annotations.NullMarked;
