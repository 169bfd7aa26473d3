/** Requests that take several executions: a solve with tables, and a certified evaluation. */
@NullMarked
package dev.grapevine.engine.host.internal;

import org.jspecify.annotations.NullMarked;
