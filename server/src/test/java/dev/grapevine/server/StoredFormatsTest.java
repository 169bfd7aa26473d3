package dev.grapevine.server;

import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.solve;
import static dev.grapevine.v1.JobState.JOB_STATE_SUCCEEDED;
import static dev.grapevine.v1.StopReason.STOP_REASON_COMPLETED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.v1.Job;
import dev.grapevine.v1.StoredGraph;
import dev.grapevine.v1.Table;
import dev.grapevine.v1.Value;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Every release must open what earlier ones stored. Never write a fixture again: add another. */
@Timeout(120)
class StoredFormatsTest {
  @TempDir Path folder;

  @Test
  void opensTheGraphsAndJobsOfFormatOne() throws Exception {
    install(1);

    try (LocalServer server = new LocalServer(PluginJars.settings(folder))) {
      Client client = server.client;
      Value byTeam = Value.newBuilder().setTable(Table.newBuilder().addColumns("team")).build();
      List<Job> jobs = client.allJobs().stream().map(job -> client.awaitJob(job.getId())).toList();

      assertThat(client.stored()).extracting(StoredGraph::getName).containsExactly("club", "teams");
      assertThat(client.describe(named("club"), 0).getTopNodesList())
          .extracting(top -> top.getNode() + " " + top.getOutDegree())
          .containsExactly("ada 3", "bo 1", "cy 1");
      assertThat(client.solve(solve(named("club"), "")).getMetricsMap())
          .containsEntry("chances", 1.625)
          .containsEntry("cost", 31.0);
      assertThat(client.solve(solve(named("teams"), "", "groups", byTeam)).getMetricsMap())
          .containsEntry("chances", 1.0)
          .containsEntry("groups", 2.0);
      assertThat(jobs)
          .extracting(Job::getState)
          .containsExactly(JOB_STATE_SUCCEEDED, JOB_STATE_SUCCEEDED);
      assertThat(jobs.get(0).getResult().getMetricsMap())
          .as("stored as queued")
          .containsEntry("weight", 5.0);
      assertThat(jobs.get(1).getResult().getSelection(0).getNode())
          .as("stored as ended")
          .isEqualTo("ada");
      assertThat(client.allJobs().get(1))
          .as("what format 1 did not store")
          .extracting(
              Job::getGraph,
              Job::getAlgorithm,
              Job::getParametersMap,
              Job::getStopReason,
              Job::getCertifiedRatio)
          .containsExactly("club", "auto", Map.of("k", "1"), STOP_REASON_COMPLETED, 0.8);
      assertThat(client.submit(solve(named("club"), ""), "ended")).isEqualTo(jobs.get(1).getId());
    }
  }

  @Test
  void opensTheNamedClientsGraphsAndJobsOfFormatTwo() throws Exception {
    install(2);
    Files.write(folder.resolve("tokens"), List.of("ana a", "bo b"));

    try (ServerProcess server = new ServerProcess(folder)) {
      Client ana = server.connect("a");
      List<Job> jobs = ana.allJobs().stream().map(job -> ana.awaitJob(job.getId())).toList();

      assertThat(ana.stored()).extracting(StoredGraph::getName).containsExactly("own", "shared");
      assertThat(ana.describe(named("own"), 0).getArcs()).isEqualTo(5);
      assertThat(jobs)
          .extracting(job -> job.getOwner() + " " + job.getGraph() + " " + job.getState())
          .containsExactly(
              "ana shared JOB_STATE_SUCCEEDED",
              "ana own JOB_STATE_CANCELLED",
              "ana club.csv JOB_STATE_SUCCEEDED");
      assertThat(jobs.get(0).getResult().getMetricsMap())
          .as("stored as delayed")
          .containsEntry("weight", 5.0);
      assertThat(jobs.get(2).getResult().getSelection(0).getNode()).isEqualTo("ada");
      assertThat(ana.submit(solve(club(), ""), "ended")).isEqualTo(jobs.get(2).getId());
      assertThat(ana.awaitJob(ana.retry(jobs.get(1).getId()).getId()).getState())
          .isEqualTo(JOB_STATE_SUCCEEDED);
      assertThat(server.connect("b").allJobs()).isEmpty();
    }
  }

  private void install(int format) throws Exception {
    Path fixture = Path.of(getClass().getResource("/data-format-" + format).toURI());
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve("data").resolve(fixture.relativize(file).toString()));
      }
    }
  }
}
