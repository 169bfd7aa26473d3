/** The commands {@code solve}, {@code evaluate} and {@code solvers}. */
@NullMarked
package dev.grapevine.cli.solve;

import org.jspecify.annotations.NullMarked;
