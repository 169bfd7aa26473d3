/** Loads plugin jars, each with its own class loader, and says what they offer. */
@NullMarked
package dev.grapevine.server.internal.plugins;

import org.jspecify.annotations.NullMarked;
