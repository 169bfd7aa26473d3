package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.gated;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.solve;
import static dev.grapevine.server.Requests.table;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_OUT_OF_MEMORY;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_STORAGE_FAILED;
import static dev.grapevine.v1.JobState.JOB_STATE_CANCELLED;
import static dev.grapevine.v1.JobState.JOB_STATE_QUEUED;
import static dev.grapevine.v1.JobState.JOB_STATE_RUNNING;
import static dev.grapevine.v1.JobState.JOB_STATE_SUCCEEDED;
import static dev.grapevine.v1.StopReason.STOP_REASON_COMPLETED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.v1.Job;
import dev.grapevine.v1.Value;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A real server process loses no job to trouble that passes. */
@Timeout(200)
@DisabledOnOs(OS.WINDOWS)
class PassingTroubleTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"backend=spark, UNAVAILABLE, spark", "no-plugins=true, UNKNOWN_FAMILY, toy"})
  void aStartWithoutAPluginDelaysTheJobsAndKeepsTheirInputs(
      String setting, String reason, String missing) throws Exception {
    Path gate = folder.resolve("gate");
    List<String> ids;
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      Value weights = table(client.upload("ada,2\nbo,3\n".getBytes(UTF_8)));
      ids =
          Stream.generate(() -> client.submit(gated("wait", gate, "weights", weights), ""))
              .limit(4)
              .toList();
    }
    Files.createFile(gate);

    try (ServerProcess server = new ServerProcess(folder, setting)) {
      Client client = server.connect();
      for (String id : ids) {
        Job delayed = client.awaitDelay(id);
        assertThat(delayed.getState()).isEqualTo(JOB_STATE_QUEUED);
        assertThat(delayed.getDelay().getCause().getReason().name()).endsWith(reason);
        assertThat(delayed.getDelay().getCause().getMessage()).contains(missing);
      }
      Client.eventually(() -> server.log().contains("tries=2 wait=2s"));
      Client.eventually(() -> !client.isServing(""));
      assertThat(server.metric("grapevine_jobs_delayed_total{reason=\"" + reason + "\"}"))
          .isGreaterThan(4);
      server.process.destroy();
      server.process.waitFor();
    }

    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      assertThat(ids)
          .map(id -> client.awaitJob(id).getResult().getMetricsMap().get("weight"))
          .containsOnly(5.0);
      assertThat(server.metric("grapevine_jobs_ended_total{reason=\"NONE\",state=\"SUCCEEDED\"}"))
          .isEqualTo(4);
    }
  }

  @Test
  void aJobWaitsForItsCluster() throws Exception {
    try (ServerProcess server = new ServerProcess(folder, "backend=toy-cluster")) {
      Client client = server.connect();
      String id = client.submit(solve(club(), "sample"), "");
      assertThat(client.awaitDelay(id).getDelay().getCause().getMessage()).contains("is down");

      Files.createFile(folder.resolve("cluster"));

      Job ended = client.awaitJob(id);
      assertThat(ended.getState()).isEqualTo(JOB_STATE_SUCCEEDED);
      assertThat(ended.hasDelay()).isFalse();
      Client.eventually(() -> client.isServing(""));
    }
  }

  @Test
  void aJobThatFitsAloneWaitsForRoomAndOneThatNeverFitsDoesNot() throws Exception {
    Path gate = folder.resolve("gate");
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      String first = client.submit(gated("hold", gate, "k", 40), "");
      Client.eventually(() -> client.job(first).getResult().containsMetrics("held"));

      String never = client.submit(gated("hold", gate, "k", 70, "fast", true), "");
      assertThat(client.awaitJob(never).getError().getMessage()).contains("Raise the heap");
      List<String> crowded =
          Stream.of(true, false)
              .map(fast -> client.submit(gated("hold", gate, "k", 40, "fast", fast), ""))
              .toList();
      assertThat(crowded)
          .map(id -> client.awaitDelay(id).getDelay().getCause().getReason())
          .containsOnly(ERROR_REASON_OUT_OF_MEMORY);
      Files.createFile(gate);

      assertThat(crowded)
          .map(id -> client.awaitJob(id).getStopReason())
          .containsOnly(STOP_REASON_COMPLETED);
    }
  }

  @Test
  void theReserveRefusesNewThingsAndStillTakesTheStatesOfJobs() throws Exception {
    Path gate = folder.resolve("gate");
    String finishing;
    String cancelled;
    try (ServerProcess server = new ServerProcess(folder)) {
      finishing = server.connect().submit(gated("wait", gate), "");
      cancelled = server.connect().submit(gated("wait", folder.resolve("never")), "");
    }

    try (ServerProcess server = new ServerProcess(folder, "reserve=" + Long.MAX_VALUE)) {
      Client client = server.connect();
      String full = "RESOURCE_EXHAUSTED DISK_FULL";
      assertRefused(full, () -> client.upload(new byte[1]));
      assertRefused(full, () -> client.store("club", club(), false));
      assertRefused(full, () -> client.submit(solve(club(), ""), ""));
      assertThat(client.isServing("grapevine.v1.FileService")).isFalse();
      assertThat(client.isServing("grapevine.v1.SolverService")).isTrue();
      Files.createFile(gate);

      assertThat(client.awaitJob(finishing).getState()).isEqualTo(JOB_STATE_SUCCEEDED);
      assertThat(client.cancel(cancelled).getState()).isEqualTo(JOB_STATE_CANCELLED);
      assertThat(client.allJobs()).hasSize(2);
    }
  }

  @Test
  void nothingIsAcknowledgedThatTheDiskDidNotTake() throws Exception {
    Path gate = folder.resolve("gate");
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      String id = client.submit(gated("wait", gate), "");
      client.awaitFirstAnswer(id);
      Path drafts = folder.resolve("data/tmp");
      Files.delete(drafts);
      Files.writeString(drafts, "in the way");

      assertRefused("INTERNAL STORAGE_FAILED", () -> client.cancel(id));
      assertThat(client.job(id).getState()).isEqualTo(JOB_STATE_RUNNING);
      Files.createFile(gate);
      assertThat(client.awaitDelay(id).getDelay().getCause().getReason())
          .isEqualTo(ERROR_REASON_STORAGE_FAILED);
      Client.eventually(() -> !client.isServing("grapevine.v1.JobService"));
      // With the gate shut again, the job can only end with the result that it has kept.
      Files.delete(gate);
      Files.delete(drafts);

      assertThat(client.awaitJob(id).getStopReason()).isEqualTo(STOP_REASON_COMPLETED);
    }
  }

  @Test
  void aCancellationSurvivesAKillWhileItsSolveStillRuns() throws Exception {
    String id;
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      id = client.submit(gated("hang", folder.resolve("never")), "");
      client.awaitFirstAnswer(id);
      assertThat(client.cancel(id).getState()).isEqualTo(JOB_STATE_CANCELLED);
    }

    try (ServerProcess server = new ServerProcess(folder)) {
      Job job = server.connect().job(id);
      assertThat(job.getState()).isEqualTo(JOB_STATE_CANCELLED);
      assertThat(job.getResult().getSelectionCount()).isOne();
    }
  }

  @Test
  void aKillAfterSigtermIsNoCrash() throws Exception {
    Path gate = folder.resolve("gate");
    String id = "";
    for (int deployment = 1; deployment <= 2; deployment++) {
      try (ServerProcess server = new ServerProcess(folder, "drain=1000")) {
        id = server.connect().submit(gated("wait", gate), "the same job");
        server.connect().awaitFirstAnswer(id);
        Files.writeString(folder.resolve("log"), "");
        server.process.destroy();
        Client.eventually(() -> server.log().contains("draining"));
      }
    }
    Files.createFile(gate);

    try (ServerProcess server = new ServerProcess(folder)) {
      assertThat(server.connect().awaitJob(id).getState()).isEqualTo(JOB_STATE_SUCCEEDED);
    }
  }

  @Test
  void aJobThatEndedBadlyCanBeRetriedOrDeleted() throws Exception {
    Path gate = folder.resolve("gate");
    String id;
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      client.store("club", club(), false);
      id = client.submit(solve(named("club"), "wait", "gate", gate), "");
      client.delete("club");
      assertRefused("FAILED_PRECONDITION WRONG_JOB_STATE id", () -> client.deleteJob(id));
      client.cancel(id);
    }
    Files.createFile(gate);

    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      assertThat(client.retry(id).getState()).isEqualTo(JOB_STATE_QUEUED);
      assertThat(client.awaitJob(id).getState()).isEqualTo(JOB_STATE_SUCCEEDED);
      assertRefused("FAILED_PRECONDITION WRONG_JOB_STATE id", () -> client.retry(id));

      client.deleteJob(id);

      assertRefused("NOT_FOUND JOB_NOT_FOUND id", () -> client.job(id));
      assertRefused("NOT_FOUND JOB_NOT_FOUND id", () -> client.deleteJob(id));
      assertThat(folder.resolve("data/jobs")).isEmptyDirectory();
    }
  }
}
