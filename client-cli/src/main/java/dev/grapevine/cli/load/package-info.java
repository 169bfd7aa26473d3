/** The {@code load} command, which measures a running server under many clients. */
@NullMarked
package dev.grapevine.cli.load;

import org.jspecify.annotations.NullMarked;
