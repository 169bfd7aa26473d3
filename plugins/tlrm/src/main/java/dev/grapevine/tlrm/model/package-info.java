/** The problem: the options, the cascade, and what each node and group has to lose. */
@NullMarked
package dev.grapevine.tlrm.model;

import org.jspecify.annotations.NullMarked;
