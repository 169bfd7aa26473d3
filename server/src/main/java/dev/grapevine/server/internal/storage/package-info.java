/** Files that survive a crash whole or not at all, and that notice when they are damaged. */
@NullMarked
package dev.grapevine.server.internal.storage;

import org.jspecify.annotations.NullMarked;
