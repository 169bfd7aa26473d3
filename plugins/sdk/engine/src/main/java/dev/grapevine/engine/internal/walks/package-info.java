/** Live arcs under each diffusion model, and the reverse walks over them. */
@NullMarked
package dev.grapevine.engine.internal.walks;

import org.jspecify.annotations.NullMarked;
