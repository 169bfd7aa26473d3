/** Solves that are stored, so that they outlive their client and a crash of the server. */
@NullMarked
package dev.grapevine.server.internal.jobs;

import org.jspecify.annotations.NullMarked;
