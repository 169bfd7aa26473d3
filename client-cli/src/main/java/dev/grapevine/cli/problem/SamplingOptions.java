package dev.grapevine.cli.problem;

import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.SolveOptions;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What solves and evaluations share. */
public final class SamplingOptions {
  @Option(
      names = "--delta",
      paramLabel = "D",
      order = 410,
      description = "The chance that any bound is wrong. Default: min(1 / nodes, 0.01).")
  @Nullable Double delta;

  @Option(
      names = "--random-seed",
      paramLabel = "N",
      order = 411,
      description = "Drives sampling only. The default is fixed, so a run repeats.")
  @Nullable Long randomSeed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 412,
      description = "Use at most this many. The answer does not depend on it.")
  int threads;

  public SolveOptions.Builder toSolve() {
    SolveOptions.Builder options =
        SolveOptions.newBuilder()
            .setRandomSeed(Objects.requireNonNullElse(randomSeed, 0L))
            .setThreads(threads);
    return delta == null ? options : options.setDelta(delta);
  }

  public EvaluateRequest.Builder toEvaluate() {
    EvaluateRequest.Builder request =
        EvaluateRequest.newBuilder()
            .setRandomSeed(Objects.requireNonNullElse(randomSeed, 0L))
            .setThreads(threads);
    return delta == null ? request : request.setDelta(delta);
  }
}
