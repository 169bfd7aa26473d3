/** What a solver returns: a selection, its value, and the bounds that certify it. */
@NullMarked
package dev.grapevine.api.answer;

import org.jspecify.annotations.NullMarked;
