/** The parameters and baselines that several families have in common. */
@NullMarked
package dev.grapevine.engine;

import org.jspecify.annotations.NullMarked;
