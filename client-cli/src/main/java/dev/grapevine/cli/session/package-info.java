/** What the commands of one run share: the way to the server, the user's files and Ctrl-C. */
@NullMarked
package dev.grapevine.cli.session;

import org.jspecify.annotations.NullMarked;
