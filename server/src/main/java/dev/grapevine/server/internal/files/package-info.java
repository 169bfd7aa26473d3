/** The files that clients send, known by the hash of their bytes and never by a path. */
@NullMarked
package dev.grapevine.server.internal.files;

import org.jspecify.annotations.NullMarked;
