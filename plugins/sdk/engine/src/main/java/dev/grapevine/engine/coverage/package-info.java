/** Objectives whose value is the part of some random sets that a selection hits. */
@NullMarked
package dev.grapevine.engine.coverage;

import org.jspecify.annotations.NullMarked;
