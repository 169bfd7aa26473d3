/** The command that runs a server for other processes. */
@NullMarked
package dev.grapevine.cli.serve;

import org.jspecify.annotations.NullMarked;
