/** Shows results: as they close in, in words, as JSON and as files. */
@NullMarked
package dev.grapevine.cli.result;

import org.jspecify.annotations.NullMarked;
