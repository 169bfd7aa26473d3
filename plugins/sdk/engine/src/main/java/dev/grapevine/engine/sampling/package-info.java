/** Pool sizes, roots and packed blocks: what every sampler shares, whatever its samples mean. */
@NullMarked
package dev.grapevine.engine.sampling;

import org.jspecify.annotations.NullMarked;
