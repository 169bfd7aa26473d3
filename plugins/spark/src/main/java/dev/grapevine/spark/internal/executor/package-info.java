/** What travels to the executors, and what runs there. */
@NullMarked
package dev.grapevine.spark.internal.executor;

import org.jspecify.annotations.NullMarked;
