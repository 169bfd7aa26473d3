package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.file;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.solve;
import static dev.grapevine.server.Requests.table;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Pick;
import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NamesAndWorkbooksTest {
  @TempDir Path folder;

  @Test
  void aPickCarriesItsNameIfTheFileHasOne() throws IOException {
    File named = file("g.dot", "digraph { n0 [label=Ana] n1 [label=Bo] n0 -> n1 }");
    try (GrapevineServer.Embedded server = GrapevineServer.embedded(PluginJars.settings(folder))) {
      Client client = new Client(server.channel());

      assertThat(client.solve(solve(graph(named), "auto")).getSelection(0))
          .extracting(Pick::getNode, Pick::getName)
          .containsExactly("n0", "Ana");
      assertThat(client.solve(solve(club(), "auto")).getSelection(0).getName()).isEmpty();
    }
  }

  @Test
  void whatATablesWorkbookUnpacksToCountsAgainstTheBudget() throws IOException {
    ByteString.Output bytes = ByteString.newOutput();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      zip.write(("<sst>" + "<si><t>x</t></si>".repeat(200_000) + "</sst>").getBytes(UTF_8));
    }
    File book = File.newBuilder().setName("people.xlsx").setContent(bytes.toByteString()).build();
    try (GrapevineServer.Embedded small =
        GrapevineServer.embedded(PluginJars.settings(folder).withMemoryBytes(4 << 20))) {
      Client client = new Client(small.channel());

      assertRefused(
              "RESOURCE_EXHAUSTED OUT_OF_MEMORY",
              () -> client.solve(solve(club(), "auto", "groups", table(book))))
          .contains("reading people.xlsx");
      assertThat(client.solve(solve(club(), "auto")).getSelectionCount()).isEqualTo(1);
    }
  }
}
