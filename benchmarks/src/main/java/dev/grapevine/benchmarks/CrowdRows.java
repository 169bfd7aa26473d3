package dev.grapevine.benchmarks;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.util.Durations;
import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Gauges;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Loops;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SubmitJobRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** 256 named clients in a 2 GiB heap, with the field test's problems on its real graphs. */
final class CrowdRows {
  private static final int CLIENTS = 256;
  private static final int HEAP_READINGS = 10;
  private static final Duration LAST_CALLS = Duration.ofMinutes(5);

  private final FieldProblems problems;
  private final Map<String, SolveRequest> requests = new LinkedHashMap<>();
  private final Multiset<String> outcomes = ConcurrentHashMultiset.create();
  private final Multiset<String> failures = ConcurrentHashMultiset.create();
  private final Multiset<String> answered = ConcurrentHashMultiset.create();
  private final Queue<Double> ratios = new ConcurrentLinkedQueue<>();
  private final Queue<Double> seconds = new ConcurrentLinkedQueue<>();

  private CrowdRows(Bench bench) {
    problems = new FieldProblems(bench);
  }

  static void run(Bench bench, Duration duration) {
    CrowdRows rows = new CrowdRows(bench);
    List<String> names =
        IntStream.range(0, CLIENTS).mapToObj(client -> "client-" + client).toList();
    try (Server server = bench.sharedServer("2g", bench.newDataDirectory(), names, Gauges.OPTION);
        Loops loops = new Loops()) {
      rows.prepare(server);
      Gauges gauges = server.gauges();
      List<GrapevineClient> clients = new ArrayList<>();
      for (String name : names) {
        GrapevineClient client = server.connect(name);
        clients.add(client);
        Random random = new Random(name.hashCode());
        loops.repeat(() -> rows.ask(name, client, random));
      }
      List<Long> heap = new ArrayList<>();
      List<Long> files = new ArrayList<>();
      for (int reading = 0; reading < HEAP_READINGS; reading++) {
        Uninterruptibles.sleepUninterruptibly(duration.dividedBy(HEAP_READINGS));
        heap.add((long) gauges.liveHeap() >> 20);
        files.add((long) gauges.read("process_files_open_files"));
      }
      if (!loops.finish(LAST_CALLS)) {
        rows.failures.add("a call did not end");
      }
      clients.forEach(GrapevineClient::close);
      rows.print(duration, names);
      Bench.print("at even intervals", "live heap %s MiB, descriptors %s", heap, files);
    }
  }

  private void prepare(Server server) {
    Set<String> stored = new HashSet<>();
    for (String row :
        Stream.concat(FieldProblems.RUMORS.stream(), FieldProblems.MESSAGES.stream()).toList()) {
      String network = FieldProblems.networkOf(row);
      if (!network.equals("million")) {
        SolveRequest.Builder request =
            problems.ask(row, server, problems.edges(network)).request().toBuilder();
        Graph.Builder graph = request.getProblemBuilder().getGraphBuilder();
        if (stored.add(network)) {
          Graph plain = graph.clone().clearProbability().build();
          server
              .client()
              .importGraph(
                  ImportGraphRequest.newBuilder().setName(network).setGraph(plain).build(),
                  part -> {});
        }
        graph.setName(network).clearRead();
        requests.put(row, request.build());
      }
    }
  }

  /** One in five goes as a job. Each has a limit of 0.2 to 2 seconds. */
  private void ask(String name, GrapevineClient client, Random random) {
    String row = List.copyOf(requests.keySet()).get(random.nextInt(requests.size()));
    SolveRequest.Builder request = Objects.requireNonNull(requests.get(row)).toBuilder();
    request
        .getOptionsBuilder()
        .setRandomSeed(random.nextLong())
        .setTimeLimit(Durations.fromMillis(random.nextInt(200, 2000)));
    long start = System.nanoTime();
    try {
      // No client can use another's upload, so each sends its own table.
      problems.groups(row).ifPresent(table -> Io.call(() -> client.send(table)));
      Result result =
          random.nextInt(5) == 0
              ? asJob(client, request)
              : client.solve(request.build(), answer -> true);
      if (result.getStopReasonValue() == 0 || result.getSelectionCount() == 0) {
        failures.add(row + ": no answer");
      }
      outcomes.add(result.getStopReason().name());
      answered.add(name);
      ratios.add(result.getCertifiedRatio());
      seconds.add((System.nanoTime() - start) / 1e9);
    } catch (GrapevineException e) {
      boolean refused =
          e.reason() == ErrorReason.ERROR_REASON_QUEUE_FULL
              || e.reason() == ErrorReason.ERROR_REASON_OUT_OF_MEMORY;
      (refused ? outcomes : failures)
          .add(refused ? "refused: " + e.reason() : row + ": " + e.getMessage());
      Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
    }
  }

  private Result asJob(GrapevineClient client, SolveRequest.Builder request) {
    var submission =
        SubmitJobRequest.newBuilder()
            .setProblem(request.getProblem())
            .setOptions(request.getOptions());
    Job job = client.watchJob(client.submitJob(submission.build()).getId(), update -> {});
    if (job.hasError()) {
      failures.add("job: " + job.getError().getMessage());
    }
    client.deleteJob(job.getId());
    return job.getResult();
  }

  private void print(Duration duration, List<String> names) {
    Bench.print(
        CLIENTS + " clients for " + duration.toSeconds() + " s",
        "%d answers, %s",
        answered.size(),
        outcomes);
    Bench.print("failures", "%d %s", failures.size(), failures);
    Bench.print("answers for one client", "%s", Figures.of(names, answered::count));
    Bench.print("seconds to an answer", "%s", Figures.of(List.copyOf(seconds), time -> time));
    Bench.print("certified", "%s", Figures.of(List.copyOf(ratios), ratio -> ratio));
  }
}
