/** The command line: its root command, and how failures become messages and exit statuses. */
@NullMarked
package dev.grapevine.cli;

import org.jspecify.annotations.NullMarked;
