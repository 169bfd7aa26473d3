package dev.grapevine.api.answer;

/**
 * One chosen node.
 *
 * @param role what to do with it, such as {@link #SEED} or {@link #BOOST}
 * @param gain what it added to the objective when it was chosen
 */
public record Pick(int node, String role, double gain) {
  public static final String SEED = "seed";
  public static final String BOOST = "boost";

  /** A node that starts the campaign. */
  public static Pick seed(int node, double gain) {
    return new Pick(node, SEED, gain);
  }
}
