package dev.grapevine.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Io;
import dev.grapevine.benchmarks.harness.Loops;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.client.GrapevineException;
import dev.grapevine.v1.DescribeGraphRequest;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobState;
import dev.grapevine.v1.StoredGraph;
import dev.grapevine.v1.SubmitJobRequest;
import dev.grapevine.v1.Value;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Kills a server at random moments while a client imports, replaces and deletes graphs, and
 * submits, cancels and deletes jobs. Each next server must show all that the client was told.
 */
final class KillRows {
  private static final String CLIENT = "ana";
  private static final int NAMES = 6;
  private static final int MOST_MILLIS = 2000;

  /** Stands for the arcs of a graph that is not there. */
  private static final int ABSENT = 0;

  /**
   * The arcs that each name may have: what was acknowledged, and what a call in flight would give.
   */
  private final Map<String, Set<Integer>> graphs = new ConcurrentHashMap<>();

  /** Each acknowledged job as it was last seen, and those whose deletion was acknowledged. */
  private final Map<String, Job> jobs = new ConcurrentHashMap<>();

  private final Set<String> deleted = ConcurrentHashMap.newKeySet();
  private final Multiset<String> counts = ConcurrentHashMultiset.create();
  private final List<String> faults = new CopyOnWriteArrayList<>();
  private final Random random = new Random(1);

  private KillRows() {}

  static void run(Bench bench, int kills) {
    KillRows rows = new KillRows();
    Path data = bench.newDataDirectory();
    for (int kill = 0; kill < kills; kill++) {
      Server server = bench.sharedServer("1g", data, List.of(CLIENT));
      try (GrapevineClient client = server.connect(CLIENT);
          Loops loops = new Loops()) {
        rows.check(client);
        loops.repeat(untilKilled(() -> rows.changeAGraph(client)));
        loops.repeat(untilKilled(() -> rows.changeAJob(client)));
        loops.repeat(untilKilled(() -> rows.changeAJob(client)));
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(rows.random.nextInt(MOST_MILLIS)));
        server.kill();
      }
    }
    try (Server server = bench.sharedServer("1g", data, List.of(CLIENT));
        GrapevineClient client = server.connect(CLIENT)) {
      rows.check(client);
      rows.finishJobs(client);
    }
    Bench.print(
        kills + " kills, acknowledged",
        "%s",
        new TreeSet<>(rows.counts.entrySet().stream().map(Object::toString).toList()));
    Bench.print("lost or undone", "%d %s", rows.faults.size(), rows.faults);
    if (!rows.faults.isEmpty()) {
      throw new IllegalStateException("the server lost what it had acknowledged");
    }
  }

  /** A call may fail by the kill, or be refused for a full queue, and in no other way. */
  private static Runnable untilKilled(Runnable step) {
    return () -> {
      try {
        step.run();
      } catch (GrapevineException e) {
        if (e.reason() != ErrorReason.ERROR_REASON_UNSPECIFIED
            && e.reason() != ErrorReason.ERROR_REASON_QUOTA_EXCEEDED) {
          throw e;
        }
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(50));
      }
    };
  }

  private void changeAGraph(GrapevineClient client) {
    String name = "g" + random.nextInt(NAMES);
    Set<Integer> possible = graphs.computeIfAbsent(name, unused -> new HashSet<>(Set.of(ABSENT)));
    int arcs =
        !possible.contains(ABSENT) && random.nextInt(3) == 0 ? ABSENT : 1 + random.nextInt(40_000);
    possible.add(arcs);
    if (arcs == ABSENT) {
      client.deleteGraph(name);
    } else {
      var request =
          ImportGraphRequest.newBuilder()
              .setName(name)
              .setReplace(true)
              .setGraph(path(client, arcs));
      client.importGraph(request.build(), part -> {});
    }
    possible.retainAll(Set.of(arcs));
    counts.add(arcs == ABSENT ? "graph deletions" : "imports");
  }

  /** Leaves a short job to run, or cancels a long one and perhaps deletes it. */
  private void changeAJob(GrapevineClient client) {
    boolean cancel = random.nextInt(4) > 0;
    var request = SubmitJobRequest.newBuilder().setRequestId(UUID.randomUUID().toString());
    request
        .getProblemBuilder()
        .setFamily("im")
        .setGraph(path(client, cancel ? 20_000 : 20).setProbability("0.9"))
        .putParameters("k", Value.newBuilder().setNumber(3).build());
    request.getOptionsBuilder().setTargetRatio(cancel ? 0.99 : 0.5);
    Job job = client.submitJob(request.build());
    jobs.put(job.getId(), job);
    counts.add("submissions");
    if (!cancel) {
      return;
    }
    Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(random.nextInt(50)));
    job = client.cancelJob(job.getId());
    jobs.put(job.getId(), job);
    counts.add(
        job.getState() == JobState.JOB_STATE_CANCELLED
            ? "cancellations"
            : "cancellations that came too late");
    if (random.nextBoolean()) {
      jobs.remove(job.getId());
      client.deleteJob(job.getId());
      deleted.add(job.getId());
      counts.add("job deletions");
    }
  }

  private void check(GrapevineClient client) {
    Set<String> stored =
        client.listGraphs().stream().map(StoredGraph::getName).collect(Collectors.toSet());
    graphs.forEach(
        (name, possible) -> {
          var whole = DescribeGraphRequest.newBuilder().setGraph(Graph.newBuilder().setName(name));
          int arcs =
              stored.contains(name)
                  ? client.describeGraph(whole.build(), part -> {}).getArcs()
                  : ABSENT;
          require(
              possible.contains(arcs), "graph " + name + " has " + arcs + " arcs, not " + possible);
          possible.clear();
          possible.add(arcs);
        });
    Map<String, Job> listed =
        client.listJobs().stream().collect(Collectors.toMap(Job::getId, job -> job));
    deleted.forEach(id -> require(!listed.containsKey(id), "job " + id + " is back"));
    jobs.replaceAll(
        (id, known) -> {
          Job now = listed.get(id);
          require(now != null, "job " + id + " is gone");
          if (now == null || !known.hasEndTime()) {
            return now == null ? known : now;
          }
          require(
              now.equals(known.toBuilder().clearResult().build()),
              "job " + id + " was " + known.getState() + " and is " + now.getState());
          return known;
        });
  }

  /**
   * Every job must end, every result must open, and one that crashes failed must run on a retry.
   */
  private void finishJobs(GrapevineClient client) {
    jobs.forEach(
        (id, known) -> {
          Job last = client.watchJob(id, update -> {});
          if (last.getError().getMessage().contains("two crashes")) {
            counts.add("jobs that two kills caught running, and that were retried");
            client.retryJob(id);
            last = client.watchJob(id, update -> {});
          }
          require(!last.hasError(), "job " + id + " failed: " + last.getError().getMessage());
          require(
              !known.hasEndTime()
                  || !known.hasResult()
                  || known.getResult().equals(last.getResult()),
              "job " + id + " has another result");
        });
  }

  private void require(boolean holds, String fault) {
    if (!holds) {
      faults.add(fault);
    }
  }

  /** A path with this many arcs. */
  private static Graph.Builder path(GrapevineClient client, int arcs) {
    byte[] text =
        IntStream.range(0, arcs)
            .mapToObj(node -> node + " " + (node + 1) + "\n")
            .collect(Collectors.joining())
            .getBytes(UTF_8);
    return Graph.newBuilder()
        .setFile(Io.call(() -> client.send("path.txt", new ByteArrayInputStream(text))));
  }
}
