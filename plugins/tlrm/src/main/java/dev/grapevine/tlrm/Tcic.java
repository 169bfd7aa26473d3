package dev.grapevine.tlrm;

import java.io.Serializable;

/**
 * The temporal competitive independent cascade (Simpson, Hashemi and Lakshmanan, 2022).
 *
 * <p>An arc is live with its probability, for whichever side its tail adopts. A node that is first
 * reached at time t decides at t + window, for one of the messages that it has by then, drawn
 * evenly. Sources and seeds decide at time 0.
 *
 * @param truthDelay the mean of the geometric number of steps that the truth takes on an arc, where
 *     the rumor takes one
 */
public record Tcic(double truthDelay, int window) implements Serializable {}
