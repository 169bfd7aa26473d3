/** Runs a solver. This is for hosts, such as the server and the testkit; families never use it. */
@NullMarked
package dev.grapevine.engine.host;

import org.jspecify.annotations.NullMarked;
