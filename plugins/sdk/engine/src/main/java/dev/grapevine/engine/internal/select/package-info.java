/** Local search, for any objective. */
@NullMarked
package dev.grapevine.engine.internal.select;

import org.jspecify.annotations.NullMarked;
