package dev.grapevine.cli.problem;

import com.google.protobuf.util.Durations;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.v1.SolveOptions;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to solve, and when to stop. */
public final class SolvingOptions {
  @Option(
      names = "--algorithm",
      paramLabel = "A",
      order = 400,
      description = "Default: auto, the family's best.")
  String algorithm = "";

  @Option(
      names = "--target-ratio",
      paramLabel = "R",
      order = 401,
      description = "Stop once the answer is certified to reach R of the optimum. Default: 0.9.")
  @Nullable Double targetRatio;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      order = 402,
      description =
          "A paper algorithm's own epsilon (default 0.1); for auto, a target of 1 - 1/e - E.")
  @Nullable Double epsilon;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      order = 403,
      description = "Stop this long after the graph has loaded, as in 30s, with the best answer.")
  @Nullable Duration timeLimit;

  @Mixin final SamplingOptions sampling = new SamplingOptions();

  public boolean hasRandomSeed() {
    return sampling.randomSeed != null;
  }

  public SolveOptions toMessage() {
    SolveOptions stopping = stopping(targetRatio, epsilon, timeLimit);
    return sampling.toSolve().setAlgorithm(algorithm).mergeFrom(stopping).build();
  }

  /** The options that say when a solve ends, as far as they were given. */
  public static SolveOptions stopping(
      @Nullable Double targetRatio, @Nullable Double epsilon, @Nullable Duration timeLimit) {
    if (targetRatio != null && epsilon != null) {
      throw CommandException.badInput("give --target-ratio or --epsilon, not both");
    }
    SolveOptions.Builder options = SolveOptions.newBuilder();
    if (targetRatio != null) {
      options.setTargetRatio(targetRatio);
    }
    if (epsilon != null) {
      options.setEpsilon(epsilon);
    }
    if (timeLimit != null) {
      options.setTimeLimit(Durations.fromNanos(timeLimit.toNanos()));
    }
    return options.build();
  }
}
