package dev.grapevine.benchmarks.harness;

import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import java.util.List;

/**
 * One run of a contender.
 *
 * @param firstAnswerSeconds from the call to its first streamed answer; NaN for a peer
 */
public record Outcome(Result result, double firstAnswerSeconds) {
  /**
   * A peer's run.
   *
   * @param seconds its own figure for the solve, without loading
   * @param guarantee the ratio that it claims, or NaN
   */
  public static Outcome ofPeer(double seconds, double guarantee, String role, List<String> nodes) {
    Result.Builder result = Result.newBuilder();
    result.getStatsBuilder().setSolveSeconds(seconds);
    if (!Double.isNaN(guarantee)) {
      result.setCertifiedRatio(guarantee);
    }
    nodes.forEach(node -> result.addSelection(Pick.newBuilder().setNode(node).setRole(role)));
    return new Outcome(result.build(), Double.NaN);
  }

  /** All the time from the loaded graph to the result. */
  public double seconds() {
    return result.getStats().getSolveSeconds();
  }
}
