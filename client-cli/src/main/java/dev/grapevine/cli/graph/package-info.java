/** The {@code graph} commands, and the generator of test networks. */
@NullMarked
package dev.grapevine.cli.graph;

import org.jspecify.annotations.NullMarked;
