package dev.grapevine.benchmarks;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.grapevine.benchmarks.harness.Io;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Spark's own account of one solve, from its event log.
 *
 * @param rounds the stretches in which a job was running
 * @param clusterSeconds their total length
 * @param taskSeconds the processor time of all tasks
 * @param resultBytes what the tasks sent to the driver, with Spark's wrapping
 */
record SparkEvents(
    int rounds, double clusterSeconds, int tasks, double taskSeconds, long resultBytes) {
  /** Reads what happened between two times, in milliseconds of the epoch. */
  static SparkEvents read(Path log, long from, long to) {
    int running = 0;
    int rounds = 0;
    int tasks = 0;
    long busyMillis = 0;
    long taskNanos = 0;
    long bytes = 0;
    for (String line : Io.call(() -> Files.readAllLines(log))) {
      JsonObject event = JsonParser.parseString(line).getAsJsonObject();
      long time = timeOf(event);
      if (time < from || time > to) {
        continue;
      }
      if (event.has("Task Metrics")) {
        JsonObject metrics = event.getAsJsonObject("Task Metrics");
        tasks++;
        taskNanos += metrics.get("Executor CPU Time").getAsLong();
        bytes += metrics.get("Result Size").getAsLong();
      } else if (event.has("Submission Time") && running++ == 0) {
        rounds++;
        busyMillis -= time;
      } else if (event.has("Completion Time") && --running == 0) {
        busyMillis += time;
      }
    }
    if (tasks == 0 || running != 0) {
      throw new IllegalStateException(log + " does not hold the whole solve");
    }
    return new SparkEvents(rounds, busyMillis / 1e3, tasks, taskNanos / 1e9, bytes);
  }

  private static long timeOf(JsonObject event) {
    return switch (event.get("Event").getAsString()) {
      case "SparkListenerJobStart" -> event.get("Submission Time").getAsLong();
      case "SparkListenerJobEnd" -> event.get("Completion Time").getAsLong();
      case "SparkListenerTaskEnd" ->
          event.getAsJsonObject("Task Info").get("Launch Time").getAsLong();
      default -> -1;
    };
  }
}
