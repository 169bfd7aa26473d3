/** The {@code compare} command: several algorithms, or a sweep of one parameter. */
@NullMarked
package dev.grapevine.cli.compare;

import org.jspecify.annotations.NullMarked;
