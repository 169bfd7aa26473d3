package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Client.eventually;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.ring;
import static dev.grapevine.server.Requests.solve;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.v1.Graph;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.ListArcsRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Graphs that are large beside the memory budget. */
@Timeout(120)
@EnabledOnOs(OS.LINUX)
class LargeGraphsTest {
  private static final int MIB = 1 << 20;

  @TempDir Path folder;
  private final List<GrapevineServer.Embedded> servers = new ArrayList<>();

  @AfterEach
  void stop() {
    servers.forEach(GrapevineServer.Embedded::close);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStoredGraphWhoseArcsExceedTheBudgetSolvesAsItsFileDoes(boolean directed)
      throws IOException {
    Client roomy = start(64 * MIB);
    Graph.Builder file = graph(roomy.upload(ring(60))).toBuilder();
    file.getReadBuilder().setDirected(directed);
    GraphInfo copied = roomy.store("ring", file.build(), false).getInfo();
    Client tight = start(8 * MIB);

    assertThat(tight.describe(named("ring"), 0))
        .isEqualTo(
            copied.toBuilder().setMemoryBytes(copied.getMemoryBytes() - 8 * 60 * 20_000).build());
    assertThat(tight.solve(solve(named("ring"), "sample")).toBuilder().clearStats().build())
        .isEqualTo(roomy.solve(solve(file.build(), "sample")).toBuilder().clearStats().build());
  }

  @Test
  void aMappedGraphHasTheArcsOfItsFile() throws IOException {
    Graph file = importRing(5);
    var stored = ListArcsRequest.newBuilder().setGraph(named("ring")).build();
    Client roomy = new Client(servers.get(0).channel());

    assertThat(start(2 * MIB + MIB / 4).graphs.listArcs(stored))
        .isEqualTo(roomy.graphs.listArcs(stored.toBuilder().setGraph(file).build()));
    assertThat(isMapped()).isTrue();
  }

  @Test
  void noticesDamageInTheMappedArcs() throws IOException {
    importRing(60);
    Client tight = start(8 * MIB);
    byte[] whole = Files.readAllBytes(stored());

    for (int at : List.of(whole.length / 4, 3 * whole.length / 4)) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 1;
      Files.write(stored(), damaged);
      assertRefused("DATA_LOSS DAMAGED_DATA", () -> tight.describe(named("ring"), 0));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void deletingOrReplacingAMappedGraphLetsItsFileGo(boolean delete) throws Exception {
    importRing(60);
    Client tight = start(8 * MIB);
    tight.describe(named("ring"), 0);
    assertThat(isMapped()).isTrue();

    if (delete) {
      tight.delete("ring");
    } else {
      tight.store("ring", club(), true);
    }

    eventually(() -> !isMapped());
  }

  @Test
  void anImportNeedsNoRoomForTheTablesOfSolves() throws IOException {
    Client client = start(11_000_000);
    Graph file = graph(client.upload(ring(60)));

    assertThat(client.store("ring", file, false).getInfo().getArcs()).isEqualTo(60 * 20_000);
    assertRefused("RESOURCE_EXHAUSTED OUT_OF_MEMORY", () -> client.describe(file, 0));
  }

  @Test
  void aFileThatIsFarTooLargeIsRefusedByItsStart() throws IOException {
    Client client = start(8 * MIB);
    Graph file = graph(client.upload(ring(200)));

    assertRefused("RESOURCE_EXHAUSTED OUT_OF_MEMORY", () -> client.store("ring", file, false))
        .containsPattern("upload.txt would need about 3\\d MiB.*the budget is 8 MiB");
  }

  @Test
  void moreOfALargeHeapIsBudgeted() {
    assertThat(ServerSettings.budgetOf(1000L * MIB) / MIB).isEqualTo(700);
    assertThat(ServerSettings.budgetOf(14_096L * MIB) / MIB).isEqualTo(2867 + 8500);
  }

  private Graph importRing(int degree) throws IOException {
    Client roomy = start(64 * MIB);
    Graph file = graph(roomy.upload(ring(degree)));
    roomy.store("ring", file, false);
    return file;
  }

  private Path stored() {
    return folder.resolve("data/graphs/ring.graph");
  }

  private boolean isMapped() throws IOException {
    return Files.readString(Path.of("/proc/self/maps")).contains(stored().toString());
  }

  private Client start(long budget) throws IOException {
    servers.add(GrapevineServer.embedded(PluginJars.settings(folder).withMemoryBytes(budget)));
    return new Client(servers.get(servers.size() - 1).channel());
  }
}
