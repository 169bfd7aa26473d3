/** The one memory budget, and the caches that give way when a request needs their room. */
@NullMarked
package dev.grapevine.server.internal.memory;

import org.jspecify.annotations.NullMarked;
