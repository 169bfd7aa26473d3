package dev.grapevine.server;

import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.ring;
import static dev.grapevine.server.Requests.solve;
import static dev.grapevine.v1.JobState.JOB_STATE_FAILED;
import static dev.grapevine.v1.JobState.JOB_STATE_SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.server.internal.storage.DataDirectory;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.server.internal.storage.Draft;
import dev.grapevine.v1.ImportGraphRequest;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.StopReason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real server processes, ended by signals. */
@Timeout(200)
@DisabledOnOs(OS.WINDOWS)
class CrashTest {
  @TempDir Path folder;

  @Test
  void whatWasAcknowledgedSurvivesKillNine() throws Exception {
    Job finished;
    String interrupted;
    String cursed;
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      client.store("club", club(), false);
      finished = client.awaitJob(client.submit(solve(named("club"), ""), ""));
      interrupted = client.submit(solve(named("club"), "wait", "gate", folder.resolve("gate")), "");
      cursed = client.submit(solve(named("club"), "wait", "gate", folder.resolve("never")), "");
      client.awaitFirstAnswer(interrupted);
      client.awaitFirstAnswer(cursed);
      assertThatThrownBy(() -> new LocalServer(PluginJars.settings(folder)))
          .hasMessageContaining("another server uses");

      var request =
          ImportGraphRequest.newBuilder().setName("ring").setGraph(graph(client.upload(ring(50))));
      client.graphs.importGraph(request.build());
      Client.eventually(
          () -> !drafts().isEmpty() || Files.exists(folder.resolve("data/graphs/ring.graph")));
      server.kill();
    }
    Files.createFile(folder.resolve("gate"));

    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      assertThat(client.job(finished.getId())).isEqualTo(finished);
      assertThat(client.awaitJob(interrupted).getState()).isEqualTo(JOB_STATE_SUCCEEDED);
      client.awaitFirstAnswer(cursed);
      assertThat(drafts()).isEmpty();
      // The import that was cut off is whole or absent.
      assertThat(
              client.stored().stream()
                  .map(graph -> client.describe(named(graph.getName()), 0).getArcs())
                  .toList())
          .isIn(List.of(5), List.of(5, 1_000_000));
      server.kill();
    }

    try (LocalServer server = new LocalServer(PluginJars.settings(folder))) {
      assertThat(server.client.job(cursed).getState()).isEqualTo(JOB_STATE_FAILED);
      assertThat(server.client.job(cursed).getError().getMessage()).contains("two crashes");
      Files.createFile(folder.resolve("never"));
      server.client.retry(cursed);
      assertThat(server.client.awaitJob(cursed).getState()).isEqualTo(JOB_STATE_SUCCEEDED);
    }
  }

  @Test
  void sigtermDrains() throws Exception {
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = server.connect();
      Client.Call ending = client.start(solve(club(), "wait", "gate", folder.resolve("gate")));
      Client.Call endless = client.start(solve(club(), "wait", "gate", folder.resolve("never")));
      ending.next();
      endless.next();

      server.process.destroy();
      Client.eventually(() -> Files.readString(folder.resolve("log")).contains("draining"));
      Files.createFile(folder.resolve("gate"));

      assertThat(ending.last().getStopReason()).isEqualTo(StopReason.STOP_REASON_COMPLETED);
      assertThat(endless.last().getStopReason()).isEqualTo(StopReason.STOP_REASON_CANCELLED);
      assertThatThrownBy(client::stored).hasMessageStartingWith("UNAVAILABLE");
      server.process.waitFor();
      assertThat(Files.readString(folder.resolve("log"))).endsWith("stopped\n");
    }
  }

  @Test
  void aRefusedSecondServerInOneProcessLeavesTheFirstItsLock() throws Exception {
    try (LocalServer first = new LocalServer(PluginJars.settings(folder))) {
      assertThatThrownBy(() -> new LocalServer(PluginJars.settings(folder)))
          .hasMessageContaining("another server uses");

      assertThatThrownBy(() -> new ServerProcess(folder))
          .hasMessageContaining("another server uses");
      assertThat(first.client.allJobs()).isEmpty();
    }
  }

  @Test
  void aSweepSparesTheDraftOfAnotherProcess() throws Exception {
    try (Draft draft = new DataDirectory(PluginJars.settings(folder)).draft()) {
      Files.createFile(draft.path());
      // A sweep in the writer's own process must not free the lock either.
      new DataDirectory(PluginJars.settings(folder)).sweep();

      new ServerProcess(folder).close();

      assertThat(draft.path()).exists();
    }
    assertThat(drafts()).isEmpty();
  }

  @Test
  void aFolderThatCannotBeForcedIsAFailure() {
    assertThatThrownBy(() -> Disk.forceFolder(folder.resolve("gone")))
        .isInstanceOf(IOException.class);
  }

  private List<Path> drafts() throws IOException {
    return Disk.list(folder.resolve("data/tmp"));
  }
}
