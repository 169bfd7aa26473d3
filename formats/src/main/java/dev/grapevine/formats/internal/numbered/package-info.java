/** The formats that declare a count of nodes and number them from 1. */
@NullMarked
package dev.grapevine.formats.internal.numbered;

import org.jspecify.annotations.NullMarked;
