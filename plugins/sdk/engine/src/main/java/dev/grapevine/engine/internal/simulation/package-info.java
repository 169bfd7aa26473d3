/** What the evaluations of all families share: percentiles, tables and notes on their intervals. */
@NullMarked
package dev.grapevine.engine.internal.simulation;

import org.jspecify.annotations.NullMarked;
