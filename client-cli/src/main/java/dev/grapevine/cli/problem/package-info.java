/** Turns options into a problem. A family's own options come from what its plugin declares. */
@NullMarked
package dev.grapevine.cli.problem;

import org.jspecify.annotations.NullMarked;
