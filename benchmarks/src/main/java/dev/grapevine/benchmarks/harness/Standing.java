package dev.grapevine.benchmarks.harness;

import dev.grapevine.v1.Result;
import dev.grapevine.v1.StopReason;
import java.util.List;
import java.util.stream.Collectors;

/** One contender's runs, and the simulation of each run's answer. Its figures are medians. */
public record Standing(List<Outcome> runs, List<Result> scores) {
  public double seconds() {
    return Figures.of(runs, Outcome::seconds).median();
  }

  public double value() {
    return Figures.of(scores, score -> score.getObjective().getEstimate()).median();
  }

  /** NaN where there is no certificate. */
  public double certified() {
    return Figures.of(
            runs,
            run -> run.result().hasCertifiedRatio() ? run.result().getCertifiedRatio() : Double.NaN)
        .median();
  }

  /** A metric of the simulation. */
  public double metric(String name) {
    return Figures.of(scores, score -> score.getMetricsOrDefault(name, Double.NaN)).median();
  }

  String stopReasons() {
    return runs.stream()
        .map(run -> run.result().getStopReason())
        .filter(reason -> reason != StopReason.STOP_REASON_UNSPECIFIED)
        .map(reason -> reason.name().replace("STOP_REASON_", ""))
        .distinct()
        .collect(Collectors.joining(", "));
  }
}
