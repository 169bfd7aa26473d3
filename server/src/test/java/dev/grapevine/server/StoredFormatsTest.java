package dev.grapevine.server;

import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.solve;
import static dev.grapevine.v1.JobState.JOB_STATE_SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.v1.Job;
import dev.grapevine.v1.StoredGraph;
import dev.grapevine.v1.Table;
import dev.grapevine.v1.Value;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Every release must open what release 1.0 stored. Never write the fixture again: add another. */
@Timeout(120)
class FormatOneTest {
  @TempDir Path folder;

  @Test
  void opensTheGraphsAndJobsOfFormatOne() throws Exception {
    Path fixture = Path.of(getClass().getResource("/data-format-1").toURI());
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve("data").resolve(fixture.relativize(file).toString()));
      }
    }

    try (LocalServer server = new LocalServer(PluginJars.settings(folder))) {
      Client client = server.client;
      Value byTeam = Value.newBuilder().setTable(Table.newBuilder().addColumns("team")).build();
      List<Job> jobs = client.allJobs().stream().map(job -> client.awaitJob(job.getId())).toList();

      assertThat(client.stored()).extracting(StoredGraph::getName).containsExactly("club", "teams");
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
      assertThat(client.submit(solve(named("club"), ""), "ended")).isEqualTo(jobs.get(1).getId());
    }
  }
}
