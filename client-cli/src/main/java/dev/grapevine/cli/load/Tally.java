package dev.grapevine.cli.load;

import com.google.common.collect.ImmutableMap;
import com.google.gson.JsonObject;
import dev.grapevine.v1.Result;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** What became of some requests. Times are in microseconds, from each one's intended start. */
final class Tally {
  /** The percentiles that tables and JSON give, by name. */
  static final Map<String, Double> PERCENTILES =
      ImmutableMap.of("p50", 50.0, "p90", 90.0, "p99", 99.0, "p999", 99.9, "max", 100.0);

  private static final int DIGITS = 3;

  final Histogram firstAnswer = new Histogram(DIGITS);
  final Histogram result = new Histogram(DIGITS);
  final DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
  final Map<String, Long> errors = new TreeMap<>();
  final Map<String, Long> stopReasons = new TreeMap<>();

  void complete(Result answer, long nanosToFirstAnswer, long nanosToResult) {
    firstAnswer.recordValue(TimeUnit.NANOSECONDS.toMicros(nanosToFirstAnswer));
    result.recordValue(TimeUnit.NANOSECONDS.toMicros(nanosToResult));
    stopReasons.merge(answer.getStopReason().name(), 1L, Long::sum);
    if (answer.hasCertifiedRatio()) {
      ratios.accept(answer.getCertifiedRatio());
    }
  }

  void fail(String status) {
    errors.merge(status, 1L, Long::sum);
  }

  long completed() {
    return result.getTotalCount();
  }

  long failed() {
    return errors.values().stream().mapToLong(Long::longValue).sum();
  }

  static double millis(Histogram times, double percentile) {
    return times.getValueAtPercentile(percentile) / 1000.0;
  }

  JsonObject toJson(double seconds) {
    JsonObject json = new JsonObject();
    json.addProperty("completed", completed());
    json.addProperty("failed", failed());
    json.addProperty("throughput", completed() / seconds);
    json.add("errors", toJson(errors));
    json.add("stopReasons", toJson(stopReasons));
    if (ratios.getCount() > 0) {
      json.add(
          "certifiedRatio",
          toJson(
              new TreeMap<>(
                  Map.of(
                      "min",
                      ratios.getMin(),
                      "mean",
                      ratios.getAverage(),
                      "max",
                      ratios.getMax()))));
    }
    if (completed() > 0) {
      json.add("firstAnswerMillis", toJson(firstAnswer));
      json.add("resultMillis", toJson(result));
    }
    return json;
  }

  private static JsonObject toJson(Histogram times) {
    JsonObject json = new JsonObject();
    PERCENTILES.forEach((name, percentile) -> json.addProperty(name, millis(times, percentile)));
    return json;
  }

  private static JsonObject toJson(Map<String, ? extends Number> numbers) {
    JsonObject json = new JsonObject();
    numbers.forEach(json::addProperty);
    return json;
  }
}
