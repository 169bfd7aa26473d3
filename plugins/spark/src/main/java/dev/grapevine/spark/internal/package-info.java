/** What the two sides of the class loader both use. None of it names a class of Spark. */
@NullMarked
package dev.grapevine.spark.internal;

import org.jspecify.annotations.NullMarked;
