/** The one loop that draws, selects, certifies and reports, and the rules that stop it. */
@NullMarked
package dev.grapevine.engine.loop;

import org.jspecify.annotations.NullMarked;
