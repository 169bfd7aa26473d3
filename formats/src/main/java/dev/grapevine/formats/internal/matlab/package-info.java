/** MATLAB files of versions 5 to 7. */
@NullMarked
package dev.grapevine.formats.internal.matlab;

import org.jspecify.annotations.NullMarked;
