/** The diffusion models, and samplers that walk them backwards from a root. */
@NullMarked
package dev.grapevine.engine.diffusion;

import org.jspecify.annotations.NullMarked;
