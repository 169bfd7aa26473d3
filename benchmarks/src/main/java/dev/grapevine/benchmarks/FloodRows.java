package dev.grapevine.benchmarks;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Loops;
import dev.grapevine.benchmarks.harness.Question;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.StopReason;
import dev.grapevine.v1.SubmitJobRequest;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;

/** How much longer one client's solves take while another floods the server. */
final class FloodRows {
  private static final String FLOODER = "flooder";
  private static final String OTHER = "other";
  private static final Duration RAMP = Duration.ofSeconds(4);
  private static final Duration TIMED = Duration.ofSeconds(4);

  private final GrapevineClient flooder;
  private final GrapevineClient other;
  private final AtomicLong seeds = new AtomicLong();

  private FloodRows(Server server) {
    flooder = server.connect(FLOODER);
    other = server.connect(OTHER);
  }

  static void run(Bench bench) {
    try (Server server =
        bench.sharedServer("2g", bench.newDataDirectory(), List.of(FLOODER, OTHER))) {
      Graph graph =
          Graph.newBuilder()
              .setFile(server.send(new FieldProblems(bench).edges("epinions")))
              .build();
      server
          .client()
          .importGraph(
              ImportGraphRequest.newBuilder().setName("epinions").setGraph(graph).build(),
              part -> {});
      FloodRows rows = new FloodRows(server);
      Question brief = server.ask("im", "epinions").with("k", 50);
      Question longer = brief.targetRatio(0.97);
      Question endless = brief.targetRatio(0.99999).timeLimit(600);
      Map<String, Question> timed = Map.of("a short solve", brief, "a longer solve", longer);
      timed.values().forEach(rows::time);
      rows.compare(
          bench, "64 long solves at once", 64, () -> rows.solve(rows.flooder, endless), timed);
      rows.compare(
          bench,
          "400 short solves at once, with no pause after a refusal",
          400,
          () -> rows.solve(rows.flooder, brief),
          timed);
      rows.compare(
          bench,
          "8 threads that submit long jobs, with no pause",
          8,
          () -> rows.submit(endless),
          timed);
      rows.flooder.close();
      rows.other.close();
    }
  }

  /** Quiet and flooded spells take turns, so that a drift of the machine meets both. */
  private void compare(
      Bench bench, String flood, int threads, Runnable call, Map<String, Question> timed) {
    ListMultimap<String, Double> quiet = ArrayListMultimap.create();
    ListMultimap<String, Double> flooded = ArrayListMultimap.create();
    for (int repeat = 0; repeat < bench.repeats(); repeat++) {
      timed.forEach((name, question) -> quiet.putAll(name, time(question)));
      try (Loops loops = new Loops()) {
        for (int thread = 0; thread < threads; thread++) {
          loops.repeat(() -> ignoringRefusals(call));
        }
        Uninterruptibles.sleepUninterruptibly(RAMP);
        timed.forEach((name, question) -> flooded.putAll(name, time(question)));
      }
      flooder.listJobs().stream()
          .filter(job -> !job.hasEndTime())
          .forEach(job -> flooder.cancelJob(job.getId()));
      Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
    }
    for (String name : new TreeSet<>(timed.keySet())) {
      double before = Figures.of(quiet.get(name), time -> time).median();
      double during = Figures.of(flooded.get(name), time -> time).median();
      Bench.print(
          name + " beside " + flood,
          "%.3f s against %.3f s alone: %.2f times",
          during,
          before,
          during / before);
    }
  }

  private List<Double> time(Question question) {
    List<Double> seconds = new ArrayList<>();
    for (long start = System.nanoTime(); System.nanoTime() - start < TIMED.toNanos(); ) {
      long before = System.nanoTime();
      Result result = solve(other, question);
      seconds.add((System.nanoTime() - before) / 1e9);
      if (result.getStopReason() != StopReason.STOP_REASON_TARGET_REACHED) {
        throw new IllegalStateException("a timed solve ended with " + result.getStopReason());
      }
    }
    return seconds;
  }

  /** A new random seed keeps cached samples out of it. */
  private Result solve(GrapevineClient client, Question question) {
    return client.solve(
        question
            .change(request -> request.getOptionsBuilder().setRandomSeed(seeds.incrementAndGet()))
            .request(),
        answer -> true);
  }

  private void submit(Question question) {
    SolveRequest request = question.request();
    flooder.submitJob(
        SubmitJobRequest.newBuilder()
            .setProblem(request.getProblem())
            .setOptions(request.getOptions().toBuilder().setRandomSeed(seeds.incrementAndGet()))
            .build());
  }

  private static void ignoringRefusals(Runnable call) {
    try {
      call.run();
    } catch (GrapevineException e) {
      if (e.code() != Status.Code.RESOURCE_EXHAUSTED) {
        throw e;
      }
    }
  }
}
