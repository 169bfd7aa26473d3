package dev.grapevine.testkit.internal;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.testkit.ExactCase;
import java.util.Optional;

/**
 * A contract test whose solver proves some of its metrics. A false one then counts like any other
 * false bound, in the calibration too.
 */
public interface ProvedMetrics {
  /** What is false about the metrics of a feasible answer, if anything. */
  Optional<String> metricFault(ExactCase exact, Answer answer);
}
