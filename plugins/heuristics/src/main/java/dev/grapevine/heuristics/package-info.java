/** The heuristics that papers compare against. They read the graph alone, and no samples. */
@NullMarked
package dev.grapevine.heuristics;

import org.jspecify.annotations.NullMarked;
