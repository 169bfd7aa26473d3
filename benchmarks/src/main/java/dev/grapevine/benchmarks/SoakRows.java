package dev.grapevine.benchmarks;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Gauges;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Server;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** 64 clients and every family in a 2 GiB heap, beside the same solves with no server. */
final class SoakRows {
  /** Problems that end by themselves, so that the work is the same with and without a server. */
  static final Map<String, String> SCALARS = Map.of("k", "10", "quota", "1..", "problem", "seeds");

  /** Low enough for thousands of solves, and for the server's own costs to show beside theirs. */
  static final double TARGET = 0.7;

  private static final int CLIENTS = 64;
  private static final int MOST_HEAP_READINGS = 10;

  private SoakRows() {}

  static void run(Bench bench, Duration duration) {
    Workload workload = new Workload(bench.generated(2000, 16_000), SCALARS);
    Duration warmUp = duration.dividedBy(20).plusSeconds(5);
    Path scenario = bench.folder("soak").resolve("scenario.txt");
    JsonObject report;
    List<String> javaOptions;
    try (Server server = bench.server("2g", Gauges.OPTION)) {
      javaOptions = server.javaOptions();
      List<String> lines =
          server.client().listSolvers().getSolversList().stream()
              .map(workload::scenarioLine)
              .toList();
      Io.call(() -> Files.write(scenario, lines));
      load(server, workload, scenario, 2, warmUp);
      CompletableFuture<JsonObject> test =
          CompletableFuture.supplyAsync(() -> load(server, workload, scenario, CLIENTS, duration));
      watchHeap(server.gauges(), duration);
      report = test.join();
    }
    report
        .getAsJsonObject("solves")
        .asMap()
        .forEach((name, part) -> print(name, part.getAsJsonObject()));
    print(CLIENTS + " clients for " + duration.toSeconds() + " s", report);

    double served = report.get("throughput").getAsDouble();
    double unserved =
        Unserved.throughput(javaOptions, workload, warmUp, duration.dividedBy(5).plusSeconds(5));
    Bench.print(
        "solves a second",
        "%.2f served, %.2f with no server: %.0f%%",
        served,
        unserved,
        100 * served / unserved);
  }

  private static JsonObject load(
      Server server, Workload workload, Path scenario, int clients, Duration duration) {
    String json =
        Bench.grapevine(
            workload.folder(),
            List.of(
                "load",
                "--server=" + server.address(),
                "--scenario=" + scenario,
                "--clients=" + clients,
                "--duration=" + duration.toSeconds() + "s",
                "--grace=" + (15 + duration.toSeconds() / 5) + "s",
                "--target-ratio=" + TARGET,
                "--progress=none",
                "--json"));
    return JsonParser.parseString(json).getAsJsonObject();
  }

  /** The cache of samples fills to its share of the budget. All the rest should stay level. */
  private static void watchHeap(Gauges gauges, Duration duration) {
    long readings = Math.min(MOST_HEAP_READINGS, duration.toSeconds() / 5);
    List<Long> live = new ArrayList<>();
    List<Long> cached = new ArrayList<>();
    List<Long> running = new ArrayList<>();
    long start = System.nanoTime();
    for (int reading = 1; reading <= readings; reading++) {
      Duration due = duration.multipliedBy(reading).dividedBy(readings);
      Uninterruptibles.sleepUninterruptibly(due.minusNanos(System.nanoTime() - start));
      live.add((long) gauges.liveHeap() >> 20);
      cached.add((long) gauges.read("grapevine_memory_samples_bytes") >> 20);
      running.add((long) gauges.read("grapevine_memory_requests_bytes") >> 20);
    }
    Bench.print(
        "live heap, at even intervals",
        "%s MiB, with %s claimed by cached samples and %s by running solves",
        live,
        cached,
        running);
  }

  private static void print(String label, JsonObject tally) {
    Bench.print(
        label,
        "%s completed, %s failed %s, stop reasons %s, certified %s",
        tally.get("completed"),
        tally.get("failed"),
        tally.get("errors"),
        tally.get("stopReasons"),
        tally.get("certifiedRatio"));
  }
}
