/** The rules that stop the loop and plan its pools, and the risks of its checks. */
@NullMarked
package dev.grapevine.engine.internal.loop;

import org.jspecify.annotations.NullMarked;
