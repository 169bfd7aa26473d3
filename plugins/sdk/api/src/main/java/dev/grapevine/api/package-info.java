/** The {@link dev.grapevine.api.Solver} extension point: a problem goes in, answers come out. */
@NullMarked
package dev.grapevine.api;

import org.jspecify.annotations.NullMarked;
