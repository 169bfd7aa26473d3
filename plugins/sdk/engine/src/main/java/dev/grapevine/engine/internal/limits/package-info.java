/** What a solve answers if a limit comes before its first report. */
@NullMarked
package dev.grapevine.engine.internal.limits;

import org.jspecify.annotations.NullMarked;
