/** The contract test that every plugin runs, and tiny instances with exactly known answers. */
@NullMarked
package dev.grapevine.testkit;

import org.jspecify.annotations.NullMarked;
