/** Decides when a request runs and on which threads, and carries its updates back. */
@NullMarked
package dev.grapevine.server.internal.scheduling;

import org.jspecify.annotations.NullMarked;
