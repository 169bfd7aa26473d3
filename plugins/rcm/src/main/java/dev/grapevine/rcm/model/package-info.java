/** What the four problems share: their options, who is infected, and what a boost does. */
@NullMarked
package dev.grapevine.rcm.model;

import org.jspecify.annotations.NullMarked;
