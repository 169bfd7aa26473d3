/** The {@code jobs} commands. */
@NullMarked
package dev.grapevine.cli.jobs;

import org.jspecify.annotations.NullMarked;
