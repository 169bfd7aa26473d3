/** Measuring a selection on fresh worlds, and saying how each group fares. */
@NullMarked
package dev.grapevine.tlrm.report;

import org.jspecify.annotations.NullMarked;
