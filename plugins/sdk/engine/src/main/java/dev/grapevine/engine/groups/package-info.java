/** Shares by group: a stratum of samples for each group, so that small groups are not noise. */
@NullMarked
package dev.grapevine.engine.groups;

import org.jspecify.annotations.NullMarked;
