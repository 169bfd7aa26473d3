/** Wires the features below into a server. */
@NullMarked
package dev.grapevine.server.internal;

import org.jspecify.annotations.NullMarked;
