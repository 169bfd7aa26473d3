/** What the engine's own coverage models and searches share beyond the public interface. */
@NullMarked
package dev.grapevine.engine.internal.coverage;

import org.jspecify.annotations.NullMarked;
