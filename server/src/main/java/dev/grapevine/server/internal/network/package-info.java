/** What only a listening server has: Netty, TLS, tokens, the log and metrics. */
@NullMarked
package dev.grapevine.server.internal.network;

import org.jspecify.annotations.NullMarked;
