package dev.grapevine.server;

import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.file;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.solve;
import static dev.grapevine.server.Requests.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.v1.Graph;
import dev.grapevine.v1.ReadOptions;
import dev.grapevine.v1.Value;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The options for logs and people's tables reach the readers, and their notes reach the result. */
@Timeout(120)
class LogsTest {
  private static final Graph LOG =
      graph(file("private.csv", "source,target\nbo,ana\nbo,ana\ncy,ana\n"));

  @TempDir Path folder;

  @Test
  void readsOneFileAnewForEachDirectionAndRule() throws Exception {
    Graph summed =
        LOG.toBuilder()
            .setRead(ReadOptions.newBuilder().setReverse(true).setRepeats("sum"))
            .build();
    try (LocalServer server = new LocalServer(PluginJars.settings(folder))) {
      Client client = server.client;
      client.store("log", summed, false);

      assertThat(topNodes(client, LOG)).containsExactly("bo 1", "cy 1");
      assertThat(topNodes(client, summed)).containsExactly("ana 2");
      assertThat(topNodes(client, named("log"))).containsExactly("ana 2");
      assertThat(client.describe(named("log"), 0).getColumnsList())
          .containsExactly("target", "source", "count");
      assertThat(client.solve(solve(LOG, "")).getNotesList())
          .anyMatch(note -> note.contains("dropped: 1 of 3"))
          .noneMatch(note -> note.contains("private"));
    }
  }

  @Test
  void skipsPeopleWithNoArcUnlessTheTableIsStrict() throws Exception {
    Value people = table(file("people.csv", "node,group\nada,x\nbo,y\neli,z\n"));
    Value strict =
        people.toBuilder().setTable(people.getTable().toBuilder().setStrict(true)).build();
    try (LocalServer server = new LocalServer(PluginJars.settings(folder))) {
      assertThat(server.client.solve(solve(club(), "", "groups", people)).getNotesList())
          .anyMatch(note -> note.contains("Skipped 1 of 3 rows"));
      assertThatThrownBy(() -> server.client.solve(solve(club(), "", "groups", strict)))
          .hasMessageContaining("people.csv, line 4: the graph has no node 'eli'");
    }
  }

  private static List<String> topNodes(Client client, Graph graph) {
    return client.describe(graph, 0).getTopNodesList().stream()
        .map(top -> top.getNode() + " " + top.getOutDegree())
        .toList();
  }
}
