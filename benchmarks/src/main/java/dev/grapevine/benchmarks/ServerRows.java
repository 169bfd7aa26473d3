package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.v1.JobState;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.Stats;
import dev.grapevine.v1.SubmitJobRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** What sharing a server gains and costs: cached samples, and fair cores. */
final class ServerRows {
  /** A target that no solve here reaches before it is cancelled. */
  private static final double OUT_OF_REACH = 0.999;

  /** These solves take a twentieth of a second, and the compiler needs longer than that. */
  private static final int WARM_UPS = 40;

  private ServerRows() {}

  static void run(Bench bench) {
    try (Server server = bench.server("2g")) {
      Question epinions = server.ask("im", bench.data(ImRows.EPINIONS)).with("k", 50);
      for (int warmUp = 0; warmUp < WARM_UPS; warmUp++) {
        epinions.solve();
      }
      cachedSamples(bench, "k = 40", epinions, epinions.with("k", 40));
      cachedSamples(bench, "k = 100", epinions, epinions.with("k", 100));
      cachedSamples(bench, "target 0.85", epinions, epinions.targetRatio(0.85));
      cachedSamples(bench, "opim-c", epinions, epinions.algorithm("opim-c").epsilon(0.01));
      Question tight = epinions.targetRatio(0.95);
      cachedSamples(bench, "k = 100, both at target 0.95,", tight, tight.with("k", 100));
      fairness(bench, epinions, 1);
      fairness(bench, epinions, 2);
    }
  }

  private static void cachedSamples(Bench bench, String change, Question first, Question second) {
    List<Outcome> cold = new ArrayList<>();
    List<Outcome> warm = new ArrayList<>();
    for (int repeat = 0; repeat < 5 * bench.repeats(); repeat++) {
      cold.add(second.solve());
      long seed = first.server().freshSeed();
      first.solve(seed);
      warm.add(second.solve(seed));
    }
    Figures coldTime = Figures.of(cold, Outcome::seconds);
    Figures warmTime = Figures.of(warm, Outcome::seconds);
    Bench.print(
        "epinions, " + change + " after k = 50",
        "cold %s s, warm %s s, gain %.1f, %.0f%% of the samples cached",
        coldTime,
        warmTime,
        coldTime.median() / warmTime.median(),
        Figures.of(warm, ServerRows::cachedPercent).median());
  }

  private static double cachedPercent(Outcome outcome) {
    Stats stats = outcome.result().getStats();
    return 100.0 * stats.getCachedSamples() / stats.getSamples();
  }

  private static void fairness(Bench bench, Question quick, int longSolves) {
    Figures alone = Figures.time(3 * bench.repeats(), quick::solve);
    List<String> jobs =
        Stream.generate(() -> submit(quick.with("k", 5).targetRatio(OUT_OF_REACH)))
            .limit(longSolves)
            .toList();
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(300));
    Figures beside = Figures.time(3 * bench.repeats(), quick::solve);
    for (String job : jobs) {
      JobState state = quick.server().client().cancelJob(job).getState();
      if (state != JobState.JOB_STATE_CANCELLED) {
        throw new IllegalStateException("the long solve did not last: " + state);
      }
    }
    Bench.print(
        "a short solve beside " + (longSolves == 1 ? "a long one" : longSolves + " long ones"),
        "alone %s s, beside %s s, %.1f times as long",
        alone,
        beside,
        beside.median() / alone.median());
  }

  private static String submit(Question question) {
    SolveRequest request = question.request();
    SubmitJobRequest.Builder job = SubmitJobRequest.newBuilder().setProblem(request.getProblem());
    job.setOptions(request.getOptions().toBuilder().setRandomSeed(question.server().freshSeed()));
    return question.server().client().submitJob(job.build()).getId();
  }
}
