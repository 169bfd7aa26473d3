/** Starts a server, in this process or on a port. Nothing below {@code internal} is public API. */
@NullMarked
package dev.grapevine.server;

import org.jspecify.annotations.NullMarked;
