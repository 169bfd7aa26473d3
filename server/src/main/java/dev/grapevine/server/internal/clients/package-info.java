/** Who calls, as told by the bearer token. */
@NullMarked
package dev.grapevine.server.internal.clients;

import org.jspecify.annotations.NullMarked;
