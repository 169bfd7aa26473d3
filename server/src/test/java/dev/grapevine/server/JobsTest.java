package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.CLUB;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.solve;
import static dev.grapevine.server.Requests.table;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_DAMAGED_DATA;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_PLUGIN_FAILED;
import static dev.grapevine.v1.JobState.JOB_STATE_CANCELLED;
import static dev.grapevine.v1.JobState.JOB_STATE_QUEUED;
import static dev.grapevine.v1.JobState.JOB_STATE_SUCCEEDED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterators;
import com.google.common.util.concurrent.Futures;
import dev.grapevine.v1.File;
import dev.grapevine.v1.GraphServiceGrpc;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.ListGraphsRequest;
import dev.grapevine.v1.ListJobsRequest;
import dev.grapevine.v1.ListJobsResponse;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.Value;
import dev.grapevine.v1.WatchJobResponse;
import io.grpc.Context;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class JobsTest {
  @TempDir Path folder;
  private ServerSettings settings;
  private SolveRequest waiting;

  @BeforeEach
  void prepare() throws IOException {
    settings = PluginJars.settings(folder);
    waiting = solve(club(), "wait", "gate", folder.resolve("gate"));
  }

  @Test
  void manyCanWatchAJobAndComeBackToIt() throws Exception {
    try (LocalServer server = new LocalServer(settings)) {
      Client client = server.client;
      String id = client.submit(waiting, "");
      client.awaitFirstAnswer(id);
      List<Iterator<WatchJobResponse>> watchers = List.of(client.watch(id), client.watch(id));
      try (Context.CancellableContext leaving = Context.current().withCancellation()) {
        assertThat(leaving.call(() -> client.watch(id).next()).getJob().hasResult()).isTrue();
      }

      Files.createFile(folder.resolve("gate"));

      Job ended = client.awaitJob(id);
      assertThat(ended.getState()).isEqualTo(JOB_STATE_SUCCEEDED);
      assertThat(watchers).map(watcher -> Iterators.getLast(watcher).getJob()).containsOnly(ended);
      assertThat(client.cancel(id)).isEqualTo(ended);
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aStalledDiskDelaysNoCancellation() throws Exception {
    // Opening a named pipe blocks until someone opens its other end.
    Path pipe =
        Files.createDirectories(settings.dataDirectory().resolve("graphs")).resolve("a.graph");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    try (LocalServer server = new LocalServer(settings.withThreads(2))) {
      Client client = server.client;
      String job = client.submit(solve(club(), "wait", "gate", folder.resolve("never")), "");
      client.awaitFirstAnswer(job);
      Client.Call call = client.start(waiting);
      call.next();
      var graphs = GraphServiceGrpc.newFutureStub(client.graphs.getChannel());
      var listings =
          Stream.generate(() -> graphs.listGraphs(ListGraphsRequest.getDefaultInstance()))
              .limit(32)
              .toList();

      call.context().cancel(null);

      Client.eventually(() -> Files.exists(folder.resolve("gate.ended")));
      client.cancel(job);
      Client.eventually(() -> Files.exists(folder.resolve("never.ended")));
      assertThat(listings).noneMatch(Future::isDone);
      Path moved = Files.move(pipe, folder.resolve("pipe"));
      new RandomAccessFile(moved.toFile(), "rw").close();
      Futures.allAsList(listings).get();
      client.awaitJob(job);
    }
  }

  @Test
  void aRetryStartsNoSecondJobEvenAfterARestart() throws IOException {
    String id;
    try (LocalServer server = new LocalServer(settings)) {
      id = server.client.submit(waiting, "request-1");
      assertThat(server.client.submit(waiting, "request-1")).isEqualTo(id);
    }
    try (LocalServer server = new LocalServer(settings)) {
      assertThat(server.client.submit(waiting, "request-1")).isEqualTo(id);
      assertRefused(
          "ALREADY_EXISTS ALREADY_EXISTS request_id",
          () -> server.client.submit(solve(club(), ""), "request-1"));
      assertThat(server.client.allJobs()).hasSize(1);
    }
  }

  @Test
  void theQueueIsBoundedAndCancellingMakesRoom() throws Exception {
    try (LocalServer server = new LocalServer(settings.withQueueSize(1))) {
      Client client = server.client;
      List<String> ids = Stream.generate(() -> client.submit(waiting, "")).limit(3).toList();
      client.awaitFirstAnswer(ids.get(0));
      assertRefused("RESOURCE_EXHAUSTED QUEUE_FULL", () -> client.submit(waiting, ""));
      assertThat(client.solve(solve(club(), "")).getSelectionCount())
          .as("a call beside the jobs")
          .isOne();

      Job queued = client.cancel(ids.get(2));
      client.cancel(ids.get(0));

      assertThat(queued.getState()).isEqualTo(JOB_STATE_CANCELLED);
      assertThat(queued.hasResult()).isFalse();
      assertThat(client.awaitJob(ids.get(0)).getState()).isEqualTo(JOB_STATE_CANCELLED);
      assertThat(client.job(ids.get(0)).getResult().getSelectionCount()).isOne();
      assertThat(client.awaitJob(client.submit(solve(club(), "throw"), "")).getError().getReason())
          .isEqualTo(ERROR_REASON_PLUGIN_FAILED);
    }
  }

  @Test
  void aJobKeepsItsGraphAndTablesThroughAnyNumberOfShutdowns() throws Exception {
    String id;
    try (LocalServer server = new LocalServer(settings)) {
      Client client = server.client;
      client.store("club", club(), false);
      Value weights = table(client.upload("ada,2\nbo,3\n".getBytes(UTF_8)));
      id =
          client.submit(
              solve(named("club"), "wait", "gate", folder.resolve("gate"), "weights", weights), "");
      client.delete("club");
      client.awaitFirstAnswer(id);
    }
    try (LocalServer server = new LocalServer(settings)) {
      server.client.awaitFirstAnswer(id);
    }
    Files.createFile(folder.resolve("gate"));

    try (GrapevineServer.Embedded embedded = GrapevineServer.embedded(settings)) {
      Client client = new Client(embedded.channel());
      assertThat(client.job(id).getState()).isEqualTo(JOB_STATE_QUEUED);
      assertRefused("FAILED_PRECONDITION NEEDS_SERVER", () -> client.awaitJob(id));
      assertRefused("FAILED_PRECONDITION NEEDS_SERVER", () -> client.submit(waiting, ""));
    }
    try (LocalServer server = new LocalServer(settings)) {
      assertThat(server.client.awaitJob(id).getResult().getMetricsMap())
          .containsEntry("weight", 5.0);
      assertThat(folder.resolve("data/jobs/" + id + "/inputs")).doesNotExist();
    }
  }

  @Test
  void aDamagedInputFailsItsJob() throws IOException {
    String id;
    File graph;
    try (LocalServer server = new LocalServer(settings)) {
      graph = server.client.upload(CLUB.getBytes(UTF_8));
      id = server.client.submit(solve(graph(graph), "wait", "gate", folder.resolve("gate")), "");
    }
    Files.writeString(folder.resolve("data/jobs/" + id + "/inputs/" + graph.getSha256()), "a b\n");

    try (LocalServer server = new LocalServer(settings)) {
      assertThat(server.client.awaitJob(id).getError().getReason())
          .isEqualTo(ERROR_REASON_DAMAGED_DATA);
    }
  }

  @Test
  void listsInPagesAndExpiresAllButNewerAndUnfinishedJobs() throws IOException {
    List<String> ids = new ArrayList<>();
    try (LocalServer server = new LocalServer(settings)) {
      for (int job = 0; job < 3; job++) {
        ids.add(server.client.awaitJob(server.client.submit(solve(club(), ""), "")).getId());
      }
      ids.add(server.client.submit(waiting, ""));

      ListJobsRequest.Builder request = ListJobsRequest.newBuilder().setPageSize(3);
      ListJobsResponse first = server.client.jobs.listJobs(request.build());
      ListJobsResponse second =
          server.client.jobs.listJobs(request.setPageToken(first.getNextPageToken()).build());
      assertThat(first.getJobsList())
          .extracting(Job::getId)
          .containsExactly(ids.get(3), ids.get(2), ids.get(1));
      assertThat(second.getJobsList()).extracting(Job::getId).containsExactly(ids.get(0));
      assertThat(second.getNextPageToken()).isEmpty();

      Files.writeString(folder.resolve("data/jobs/" + ids.get(0) + "/status"), "damaged");
      StoredGraphsTest.raiseVersion(folder.resolve("data/jobs/" + ids.get(1) + "/status"));
      assertRefused("DATA_LOSS DAMAGED_DATA", () -> server.client.job(ids.get(0)));
      assertRefused("FAILED_PRECONDITION NEWER_FORMAT", () -> server.client.job(ids.get(1)));
      assertThat(server.client.allJobs()).hasSize(4);
    }
    try (LocalServer server = new LocalServer(settings, Duration.ZERO)) {
      assertThat(server.client.allJobs())
          .extracting(Job::getId)
          .containsExactlyInAnyOrder(ids.get(1), ids.get(3));
      assertRefused("NOT_FOUND JOB_NOT_FOUND id", () -> server.client.job(ids.get(2)));
      assertRefused("NOT_FOUND JOB_NOT_FOUND id", () -> server.client.job("../jobs/" + ids.get(3)));
    }
  }
}
