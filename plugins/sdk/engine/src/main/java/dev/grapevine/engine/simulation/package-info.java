/** Forward simulation, which shares no code with the samplers and so can expose their faults. */
@NullMarked
package dev.grapevine.engine.simulation;

import org.jspecify.annotations.NullMarked;
