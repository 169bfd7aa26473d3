package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.file;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.ring;
import static dev.grapevine.server.Requests.solve;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.v1.Graph;
import dev.grapevine.v1.StoredGraph;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class StoredGraphsTest {
  @TempDir Path folder;
  private final List<GrapevineServer.Embedded> servers = new ArrayList<>();

  @AfterEach
  void stop() {
    servers.forEach(GrapevineServer.Embedded::close);
  }

  /** Rewrites a stored file's version, as a later release would have written it. */
  static void raiseVersion(Path file) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.putInt(8, 99).array(), 0, 20);
    Files.write(file, bytes.putInt(20, (int) checksum.getValue()).array());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStoredGraphReopensAsItsFileReads(boolean directed) throws IOException {
    Client importer = start();
    Graph.Builder file = graph(importer.upload(ring(8))).toBuilder().setProbability("trivalency");
    file.getReadBuilder().setDirected(directed);
    importer.store("ring", file.build(), false);

    Client later = start();

    assertThat(later.describe(named("ring"), 3)).isEqualTo(importer.describe(file.build(), 3));
    assertThat(later.solve(solve(named("ring"), "sample")).toBuilder().clearStats().build())
        .isEqualTo(importer.solve(solve(file.build(), "sample")).toBuilder().clearStats().build());
    assertThat(
            later
                .describe(named("ring").toBuilder().setProbability("wc").build(), 0)
                .getProbability())
        .isEqualTo("wc");
  }

  @Test
  void replacesOnlyWhenAskedAndEveryServerSeesIt() throws IOException {
    Client one = start();
    Client other = start();
    Graph pair = graph(file("pair.txt", "a b\n"));
    one.store("club", club(), false);
    assertThat(other.describe(named("club"), 0).getArcs()).isEqualTo(5);

    assertRefused("ALREADY_EXISTS ALREADY_EXISTS name", () -> one.store("club", pair, false));
    one.store("club", pair, true);

    assertThat(other.describe(named("club"), 0).getArcs()).isEqualTo(1);
    assertRefused("NOT_FOUND GRAPH_NOT_FOUND graph", () -> other.delete("clbu"))
        .endsWith("did you mean 'club'?");
    other.delete("club");
    assertThat(one.stored()).isEmpty();
  }

  @Test
  void ofManyImportsUnderOneNameExactlyOneWins() throws IOException {
    List<Client> clients = List.of(start(), start());
    List<CompletableFuture<StoredGraph>> imports = new ArrayList<>();
    for (int arcs = 1; arcs <= 8; arcs++) {
      Client client = clients.get(arcs % 2);
      Graph star =
          graph(
              file(
                  "s.txt",
                  IntStream.range(0, arcs)
                      .mapToObj(n -> "hub n" + n + "\n")
                      .collect(Collectors.joining())));
      imports.add(
          CompletableFuture.supplyAsync(
                  () -> client.store("star", star, false), task -> new Thread(task).start())
              .exceptionally(refused -> null));
    }

    List<StoredGraph> won =
        imports.stream().map(CompletableFuture::join).filter(Objects::nonNull).toList();

    assertThat(won).hasSize(1).isEqualTo(clients.get(0).stored());
    assertThat(folder.resolve("data/tmp")).isEmptyDirectory();
  }

  @Test
  void aNameCannotLeaveTheDataDirectory() throws IOException {
    Client client = start();
    Path outside =
        Files.writeString(
            Files.createDirectories(folder.resolve("data/graphs")).resolve("../x.graph"), "");

    for (String name :
        List.of(
            "../x", folder + "/data/x", "..", ".x", "a/b", "a\\b", "x\n", "", "x".repeat(101))) {
      assertRefused(
          "INVALID_ARGUMENT INVALID_PARAMETER name", () -> client.store(name, club(), true));
      assertRefused("NOT_FOUND GRAPH_NOT_FOUND graph", () -> client.delete(name));
    }
    assertThat(outside).isEmptyFile();
  }

  @Test
  void noticesDamageToAnyByteAndKeepsTheRestUsable() throws IOException {
    Client client = start();
    client.store("good", club(), false);
    client.store("bad", club(), false);
    Path file = folder.resolve("data/graphs/bad.graph");
    byte[] whole = Files.readAllBytes(file);

    for (int at = 0; at < whole.length; at++) {
      byte[] damaged = whole.clone();
      damaged[at] ^= (byte) (1 << at % 8);
      Files.write(file, damaged);
      assertRefused("DATA_LOSS DAMAGED_DATA", () -> client.describe(named("bad"), 0))
          .contains("'bad' is damaged");
    }
    Files.write(file, Arrays.copyOf(whole, whole.length - 1));

    assertThat(client.stored())
        .extracting(graph -> graph.getProblem().isEmpty())
        .containsExactly(false, true);
    assertThat(client.describe(named("good"), 0).getArcs()).isEqualTo(5);
    client.delete("bad");
  }

  @Test
  void refusesANewerFormat() throws IOException {
    Client client = start();
    client.store("club", club(), false);
    raiseVersion(folder.resolve("data/graphs/club.graph"));

    assertRefused("FAILED_PRECONDITION NEWER_FORMAT", () -> client.describe(named("club"), 0))
        .contains("format 99", "upgrade");
  }

  private Client start() throws IOException {
    servers.add(GrapevineServer.embedded(PluginJars.settings(folder)));
    return new Client(servers.get(servers.size() - 1).channel());
  }
}
