package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Outcome;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.v1.DescribeGraphRequest;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobState;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.Solver;
import dev.grapevine.v1.Stats;
import dev.grapevine.v1.SubmitJobRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** What sharing a server gains and costs: cached samples, fair cores, cancelling, stored graphs. */
final class ServerRows {
  /** A target that no solve here reaches before it is cancelled. */
  private static final double OUT_OF_REACH = 0.999;

  /** When to cancel, so that the cancellations fall into different phases. */
  private static final List<Integer> CANCEL_AFTER_MILLIS = List.of(20, 60, 150, 400, 1000);

  private ServerRows() {}

  static void run(Bench bench) {
    try (Server server = bench.server("2g")) {
      Question epinions = server.ask("im", bench.data(ImRows.EPINIONS)).with("k", 50);
      for (int warmUp = 0; warmUp < 3; warmUp++) {
        epinions.solve();
      }
      cachedSamples(bench, "k = 40", epinions, epinions.with("k", 40));
      cachedSamples(bench, "k = 100", epinions, epinions.with("k", 100));
      cachedSamples(bench, "target 0.85", epinions, epinions.targetRatio(0.85));
      cachedSamples(bench, "opim-c", epinions, epinions.algorithm("opim-c").epsilon(0.01));
      fairness(bench, epinions);
      Path generated = bench.generated(200_000, 2_000_000);
      for (Solver solver : server.client().listSolvers().getSolversList()) {
        cancellations(server, solver, generated);
      }
    }
  }

  /** Reopens a large stored graph in fresh servers. The operating system has its file cached. */
  static void scale(Bench bench) {
    Path graph = bench.generated(3_000_000, 117_000_000).resolve("graph.txt");
    Path stored = bench.folder("stored").resolve("large.graph");
    if (!Files.exists(stored)) {
      try (Server server = bench.server("6g")) {
        Graph file = Graph.newBuilder().setFile(server.send(graph)).build();
        var request = ImportGraphRequest.newBuilder().setName("large").setGraph(file);
        server.client().importGraph(request.build(), part -> {});
        Io.call(() -> Files.move(server.dataDirectory().resolve("graphs/large.graph"), stored));
      }
    }
    List<Double> seconds = new ArrayList<>();
    for (int repeat = 0; repeat < bench.repeats(); repeat++) {
      try (Server server = bench.server("4g")) {
        Path graphs =
            Io.call(() -> Files.createDirectory(server.dataDirectory().resolve("graphs")));
        Io.call(() -> Files.createLink(graphs.resolve("large.graph"), stored));
        server.client().listGraphs();
        var request =
            DescribeGraphRequest.newBuilder().setGraph(Graph.newBuilder().setName("large"));
        seconds.add(
            Figures.time(1, () -> server.client().describeGraph(request.build(), part -> {}))
                .median());
      }
    }
    Bench.print("reopening 3M nodes and 117M arcs", "%s s", Figures.of(seconds, time -> time));
  }

  private static void cachedSamples(Bench bench, String change, Question first, Question second) {
    List<Outcome> cold = new ArrayList<>();
    List<Outcome> warm = new ArrayList<>();
    for (int repeat = 0; repeat < bench.repeats(); repeat++) {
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

  private static void fairness(Bench bench, Question quick) {
    Figures alone = Figures.time(bench.repeats(), quick::solve);
    String job = submit(quick.with("k", 5).targetRatio(OUT_OF_REACH));
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(300));
    Figures beside = Figures.time(bench.repeats(), quick::solve);
    JobState state = quick.server().client().cancelJob(job).getState();
    if (state != JobState.JOB_STATE_CANCELLED) {
      throw new IllegalStateException("the long solve did not last: " + state);
    }
    Bench.print(
        "a short solve beside a long one",
        "alone %s s, beside %s s, %.1f times as long",
        alone,
        beside,
        beside.median() / alone.median());
  }

  /** CancelJob returns once the threads are free and the result is on disk: an upper bound. */
  private static void cancellations(Server server, Solver solver, Path folder) {
    Question question =
        server
            .ask(solver.getFamily(), folder.resolve("graph.txt"))
            .with("k", 100)
            .targetRatio(OUT_OF_REACH);
    for (Parameter parameter : solver.getParametersList()) {
      if (parameter.getName().equals("rumor")) {
        question = question.withNodes("rumor", folder.resolve("rumor.txt"));
      } else if (parameter.getName().equals("groups")) {
        question = question.withTable("groups", folder.resolve("groups.csv"));
      }
    }
    List<Double> seconds = new ArrayList<>();
    for (int millis : CANCEL_AFTER_MILLIS) {
      String id = submit(question);
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
      long start = System.nanoTime();
      server.client().cancelJob(id);
      Job job = server.client().watchJob(id, update -> {});
      if (job.hasError()) {
        throw new IllegalStateException(job.getError().getMessage());
      }
      if (job.getState() == JobState.JOB_STATE_CANCELLED) {
        seconds.add((System.nanoTime() - start) / 1e9);
      }
    }
    Bench.print(
        "cancelling " + solver.getFamily(),
        "%s s, over %d cancellations",
        Figures.of(seconds, time -> time),
        seconds.size());
  }

  private static String submit(Question question) {
    SolveRequest request = question.request();
    SubmitJobRequest.Builder job = SubmitJobRequest.newBuilder().setProblem(request.getProblem());
    job.setOptions(request.getOptions().toBuilder().setRandomSeed(question.server().freshSeed()));
    return question.server().client().submitJob(job.build()).getId();
  }
}
