/** The network behind a result, with each node's role and chances, and its files for Gephi. */
@NullMarked
package dev.grapevine.cli.network;

import org.jspecify.annotations.NullMarked;
