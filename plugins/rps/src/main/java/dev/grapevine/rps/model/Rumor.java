package dev.grapevine.rps.model;

import java.io.Serializable;

/**
 * The opponent: where it starts, how it spreads, and whether it wins a draw.
 *
 * @param handicap by how many steps the truth must lead: 0 if it wins ties, and 1 if the rumor does
 */
public record Rumor(Sources sources, RumorModel model, int handicap) implements Serializable {
  /** The arrival time of a side that never arrives. */
  public static final int NEVER = Integer.MAX_VALUE;
}
