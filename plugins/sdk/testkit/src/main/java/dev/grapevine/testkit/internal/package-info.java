/** What the built-in families add to the contract test. */
@NullMarked
package dev.grapevine.testkit.internal;

import org.jspecify.annotations.NullMarked;
