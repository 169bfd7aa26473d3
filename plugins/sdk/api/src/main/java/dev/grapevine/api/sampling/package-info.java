/** Random samples as lists of ints: how a plugin draws them, and how it reads them back. */
@NullMarked
package dev.grapevine.api.sampling;

import org.jspecify.annotations.NullMarked;
