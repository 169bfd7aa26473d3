/**
 * The one dual bound on what any feasible selection wins in a pool, for one cut a sample or
 * several.
 */
@NullMarked
package dev.grapevine.engine.internal.dual;

import org.jspecify.annotations.NullMarked;
