/**
 * Draws samples on an Apache Spark cluster. This package runs beside the server and names no class
 * of Spark; those under {@code internal} run in a class loader that the server cannot see into.
 */
@NullMarked
package dev.grapevine.spark;

import org.jspecify.annotations.NullMarked;
