package dev.grapevine.engine.host.internal;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import java.util.Map;
import java.util.TreeMap;

/**
 * Says when a solve that runs only for its bound on the optimum has done enough: the bound is near
 * a value that is proved, or has stopped falling. It reads no clock.
 */
final class EnoughBound {
  /** A bound has stopped falling if it keeps this part of itself while the samples grow so much. */
  private static final double FLAT = 0.985;

  private static final long GROWTH = 4;

  /** Until a solve knows its own value to this part, its bound may be a flat ceiling. */
  private static final double MARGIN = 0.05;

  private final double target;
  private final double listed;
  private final TreeMap<Long, Double> boundBySamples = new TreeMap<>();

  /** The evaluated list is proved to be worth {@code listed}. */
  EnoughBound(double target, double listed) {
    this.target = target;
    this.listed = listed;
  }

  /** Takes each answer of the solve in turn. */
  boolean isReachedBy(Answer answer, long samples) {
    if (answer.optimumUpperBound().isEmpty()) {
      return false;
    }
    double bound = answer.optimumUpperBound().getAsDouble();
    Interval own = answer.objective();
    if (!(own.estimate() - own.lower() < MARGIN * Math.abs(own.estimate()))) {
      return false;
    }
    Map.Entry<Long, Double> earlier = boundBySamples.floorEntry(samples / GROWTH);
    boundBySamples.put(Math.max(samples, 1), bound);
    return listed >= target * bound || (earlier != null && bound >= FLAT * earlier.getValue());
  }
}
