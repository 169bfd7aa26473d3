package dev.grapevine.benchmarks;

import com.google.common.collect.MoreCollectors;
import com.google.common.io.MoreFiles;
import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.v1.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Long solves on two local threads, and on two one-core workers of a standalone cluster on the same
 * machine. It gives the inputs of the projection in docs/spark.md, and that projection.
 */
final class SparkRows {
  private static final int CORES = 2;
  private static final double SHORT_EPSILON = 0.06;
  private static final int PROJECTED_CORES_PER_EXECUTOR = 4;
  private static final double PROJECTED_BYTES_PER_SECOND = 10e9 / 8;

  /** The same solve in both places. */
  private record Pair(Result local, Result remote, SparkEvents events, double driverSeconds) {
    double localSeconds() {
      return local.getStats().getSolveSeconds();
    }

    double seconds() {
      return remote.getStats().getSolveSeconds();
    }

    double serialSeconds() {
      return seconds() - events.clusterSeconds();
    }

    /** All that a round took beyond its share of the work. */
    double latency() {
      return Math.max(0, events.clusterSeconds() - events.taskSeconds() / CORES) / events.rounds();
    }

    double projected(int executors) {
      double drawing = events.taskSeconds() / (executors * PROJECTED_CORES_PER_EXECUTOR);
      return serialSeconds()
          + events.rounds() * latency()
          + Math.max(drawing, events.resultBytes() / PROJECTED_BYTES_PER_SECOND);
    }
  }

  private SparkRows() {}

  static void run(Bench bench) {
    // The launcher builds the plugin, whose jars the cluster needs too.
    Bench.grapevine(Bench.checkout(), List.of("serve", "--spark=local", "--help"));
    Path folder = Io.call(() -> Files.createTempDirectory(bench.folder("spark"), "run"));
    Path events = Io.call(() -> Files.createDirectory(folder.resolve("events")));
    Process cluster = startCluster(folder);
    try (Server local = bench.server("3g", "--threads=" + CORES);
        Server driver =
            bench.server(
                "3g",
                "--threads=" + CORES,
                "--spark=" + masterOf(cluster),
                "--spark-conf=spark.grapevine.waitSeconds=120",
                "--spark-conf=spark.eventLog.enabled=true",
                "--spark-conf=spark.eventLog.compress=false",
                "--spark-conf=spark.eventLog.rolling.enabled=false",
                "--spark-conf=spark.eventLog.dir=" + events)) {
      // With k = 10 samples return, and a longer solve would outgrow the heap. With 1, counts do.
      compare(bench, local, driver, events, 10, 15);
      compare(bench, local, driver, events, 1, 42);
    } finally {
      cluster.destroy();
      Io.call(
          () -> {
            cluster.waitFor();
            MoreFiles.deleteRecursively(folder);
            return true;
          });
    }
  }

  private static void compare(
      Bench bench, Server local, Server driver, Path events, int k, double seconds) {
    Question here = question(bench, local).with("k", k);
    Question there = question(bench, driver).with("k", k);
    // Starts the executors, ships the graph and warms the compilers.
    there.epsilon(SHORT_EPSILON).solve();
    here.epsilon(2 * SHORT_EPSILON).solve();
    // The algorithm's samples grow as 1 / epsilon², so a short solve tells what makes a long one.
    double epsilon =
        SHORT_EPSILON * Math.sqrt(here.epsilon(SHORT_EPSILON).solve().seconds() / seconds);
    List<Pair> pairs = new ArrayList<>();
    for (long seed = 1; seed <= bench.repeats(); seed++) {
      pairs.add(measure(here.epsilon(epsilon), there.epsilon(epsilon), seed, events));
    }
    System.out.printf(Locale.ROOT, "%nrps on word-association, k = %d, epsilon %.4f%n", k, epsilon);
    report(pairs);
  }

  private static Question question(Bench bench, Server server) {
    return server
        .ask("rps", bench.data("word-association/edges.txt.gz"))
        .withNodes("rumor", List.of("6684"))
        .algorithm("rps");
  }

  private static Pair measure(Question here, Question there, long seed, Path events) {
    Result local = here.solve(seed).result();
    double driverBefore = processorSeconds(there.server());
    long from = System.currentTimeMillis();
    Result remote = there.solve(seed).result();
    long to = System.currentTimeMillis();
    double driverSeconds = processorSeconds(there.server()) - driverBefore;
    if (!remote.toBuilder().clearStats().build().equals(local.toBuilder().clearStats().build())) {
      throw new IllegalStateException("the answers differ:\n" + local + "\n" + remote);
    }
    Path log =
        Io.call(
            () -> {
              // Spark writes its log on another thread.
              Thread.sleep(1000);
              try (Stream<Path> files = Files.list(events)) {
                return files
                    .filter(file -> file.toString().endsWith(".inprogress"))
                    .collect(MoreCollectors.onlyElement());
              }
            });
    return new Pair(local, remote, SparkEvents.read(log, from, to), driverSeconds);
  }

  private static void report(List<Pair> pairs) {
    Result first = pairs.get(0).remote();
    Bench.print(
        "the same answer in both places",
        "%s, %,d samples",
        first.getStopReason(),
        first.getStats().getSamples());
    row("seconds on two local threads", pairs, Pair::localSeconds);
    row("seconds on two workers, which share those cores with the driver", pairs, Pair::seconds);
    row("overhead, %", pairs, pair -> 100 * (pair.seconds() / pair.localSeconds() - 1));
    row(
        "samples drawn on the cluster, %",
        pairs,
        pair ->
            100.0
                * pair.remote().getStats().getRemoteSamples()
                / pair.remote().getStats().getSamples());
    row(
        "bytes moved for each of those",
        pairs,
        pair -> (double) pair.events().resultBytes() / pair.remote().getStats().getRemoteSamples());
    row(
        "serial share at the driver, %",
        pairs, pair -> 100 * pair.serialSeconds() / pair.seconds());
    row("processor seconds of the driver", pairs, Pair::driverSeconds);
    row("tasks", pairs, pair -> pair.events().tasks());
    row("S, seconds with no job running", pairs, Pair::serialSeconds);
    row("W, processor seconds of the tasks", pairs, pair -> pair.events().taskSeconds());
    row("R, rounds on the cluster", pairs, pair -> pair.events().rounds());
    row("L, seconds of latency a round", pairs, Pair::latency);
    row("B, megabytes returned", pairs, pair -> pair.events().resultBytes() / 1e6);
    for (int executors : new int[] {10, 100}) {
      row(
          "projection, not measured: seconds on "
              + executors
              + " executors of 4 cores, at 10 Gbit/s",
          pairs,
          pair -> pair.projected(executors));
    }
  }

  private static void row(String label, List<Pair> pairs, ToDoubleFunction<Pair> figure) {
    Bench.print(label, "%s", Figures.of(pairs, figure));
  }

  private static Process startCluster(Path folder) {
    ProcessBuilder builder =
        new ProcessBuilder(
                Bench.checkout().resolve("plugins/spark/local-cluster").toString(),
                Bench.checkout().resolve("target/launcher/product/plugins/spark").toString(),
                folder.toString(),
                Integer.toString(CORES))
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    Process cluster = Io.call(builder::start);
    Runtime.getRuntime().addShutdownHook(new Thread(cluster::destroy));
    return cluster;
  }

  private static String masterOf(Process cluster) {
    return cluster
        .inputReader()
        .lines()
        .filter(line -> line.startsWith("master "))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("the cluster did not start"))
        .substring("master ".length());
  }

  private static double processorSeconds(Server server) {
    return ProcessHandle.of(server.pid())
            .flatMap(process -> process.info().totalCpuDuration())
            .orElseThrow()
            .toMillis()
        / 1e3;
  }
}
