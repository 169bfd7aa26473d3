/** Tables that solves on one graph share. */
@NullMarked
package dev.grapevine.engine.internal.tables;

import org.jspecify.annotations.NullMarked;
