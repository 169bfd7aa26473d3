/** The Java client of a grapevine server. Start at {@link dev.grapevine.client.GrapevineClient}. */
@NullMarked
package dev.grapevine.client;

import org.jspecify.annotations.NullMarked;
