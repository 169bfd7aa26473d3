/** The side of the server: it starts Spark, ships graphs and code, and turns batches into jobs. */
@NullMarked
package dev.grapevine.spark.internal.driver;

import org.jspecify.annotations.NullMarked;
