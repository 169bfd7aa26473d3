/** Turns whatever goes wrong into a stable reason, a message for people and a gRPC status. */
@NullMarked
package dev.grapevine.server.internal.errors;

import org.jspecify.annotations.NullMarked;
