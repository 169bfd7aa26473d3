/** The typed inputs that a family declares, and the values that it gets for them. */
@NullMarked
package dev.grapevine.api.parameter;

import org.jspecify.annotations.NullMarked;
