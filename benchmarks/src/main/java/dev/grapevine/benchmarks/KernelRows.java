package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.kernels.Kernels;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Objects;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** How far sampling is from what the machine's memory allows. */
final class KernelRows {
  private KernelRows() {}

  static void run(Bench bench) {
    measure("epinions", bench.data(ImRows.EPINIONS));
    measure("generated", bench.generated(1_000_000, 20_000_000).resolve("graph.txt"));
  }

  private static void measure(String name, Path graph) {
    for (RunResult kernel : runKernels(graph)) {
      Bench.print(
          name + ", " + kernel.getPrimaryResult().getLabel(),
          "%.1f million steps a second",
          Objects.requireNonNull(kernel.getSecondaryResults().get("steps")).getScore() / 1e6);
    }
  }

  private static Collection<RunResult> runKernels(Path graph) {
    try {
      return new Runner(
              new OptionsBuilder()
                  .include(Kernels.class.getName())
                  .forks(1)
                  .jvmArgs(
                      "-Xmx2g",
                      "-XX:+UseParallelGC",
                      "-XX:+IgnoreUnrecognizedVMOptions",
                      "-XX:+UseTransparentHugePages",
                      "-D" + Kernels.GRAPH + "=" + graph)
                  .warmupIterations(2)
                  .warmupTime(TimeValue.milliseconds(500))
                  .measurementIterations(3)
                  .measurementTime(TimeValue.milliseconds(500))
                  .shouldFailOnError(true)
                  .verbosity(VerboseMode.SILENT)
                  .build())
          .run();
    } catch (RunnerException e) {
      throw new IllegalStateException("JMH failed", e);
    }
  }
}
