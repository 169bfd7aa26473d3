package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.file;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.ring;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.v1.Graph;
import dev.grapevine.v1.ReadGraphRequest;
import dev.grapevine.v1.ReadGraphResponse;
import dev.grapevine.v1.ReadGraphResponse.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadGraphTest {
  @TempDir Path folder;
  private LocalServer server;
  private Client client;

  @BeforeEach
  void start() throws IOException {
    server = new LocalServer(ServerSettings.defaults().withDataDirectory(folder));
    client = server.client;
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void arcsComeWithTheirProbabilitiesAndNodesWithTheirLookups() {
    ReadGraphRequest.Builder request = request(club());
    request.addLookupsBuilder().addIds("cy").setFile(file("rumor.txt", "007\n"));
    request
        .addLookupsBuilder()
        .setRole("boost")
        .setFile(file("plan.csv", "node,role,gain\nada,seed,2\ncy,boost,1\n"));

    ReadGraphResponse page = client.graphs.readGraph(request.build());

    assertThat(page.getNodesList())
        .map(node -> node.getId() + node.getLookupsList())
        .containsExactlyInAnyOrder("ada[]", "bo[]", "cy[0, 1]", "zoë[]", "007[0]");
    assertThat(page.getArcsList())
        .map(arc -> arc.getTail() + ">" + arc.getHead() + " " + arc.getProbability())
        .containsExactlyInAnyOrder(
            "ada>bo 0.5", "ada>cy 0.25", "ada>zoë 0.125", "bo>cy 0.5", "cy>007 0.25");
    assertThat(page.getNextPageToken()).isEmpty();
  }

  @Test
  void pagesHoldEachArcOnceAndStaySmall() {
    byte[] text = ring(13);
    client.store("ring", graph(client.upload(text)), false);

    List<ReadGraphResponse> pages = pages(request(named("ring")));

    assertThat(pages)
        .hasSizeGreaterThan(4)
        .allMatch(page -> page.getSerializedSize() < (1 << 20) + 100);
    assertThat(ids(pages)).hasSize(20_000).doesNotHaveDuplicates();
    List<String> arcs = arcs(pages);
    assertThat(arcs).hasSize(13 * 20_000);
    assertThat(new HashSet<>(arcs).equals(new HashSet<>(new String(text, UTF_8).lines().toList())))
        .as("the same arcs as the file")
        .isTrue();
  }

  @Test
  void aPartFollowsTheLikeliestArcsAndHoldsAllArcsAmongItsNodes() {
    String text = "s a 0.9\na b 0.9\ns c 0.1\nb s 0.5\nt d 0.8\nc e 0.9\nx y 0.9\nx s 0.9\n";
    ReadGraphRequest.Builder request = request(graph(file("g.txt", text))).setPartSize(5);
    request.addLookupsBuilder().addIds("s").addIds("t");

    List<ReadGraphResponse> pages = pages(request);

    assertThat(ids(pages)).containsExactlyInAnyOrder("s", "t", "a", "b", "d");
    assertThat(arcs(pages)).containsExactlyInAnyOrder("s a", "a b", "b s", "t d");
    assertThat(ids(pages(request.setPartSize(9)))).as("all, if they fit").hasSize(9);
  }

  @Test
  void aLongListLeavesRoomForAShortOneAndForNeighbors() {
    ReadGraphRequest.Builder request = request(graph(client.upload(ring(2)))).setPartSize(30);
    request
        .addLookupsBuilder()
        .addAllIds(IntStream.range(0, 100).mapToObj(node -> "" + 100 * node).toList());
    request.addLookupsBuilder().addIds("19000");

    List<Node> nodes = client.graphs.readGraph(request.build()).getNodesList();

    assertThat(nodes).hasSize(30).map(Node::getId).contains("19000");
    assertThat(nodes).filteredOn(node -> node.getLookupsCount() > 0).hasSize(20);
  }

  @Test
  void aTokenDoesNotOutliveItsGraph() {
    client.store("ring", graph(client.upload(ring(4))), false);
    ReadGraphRequest.Builder request = request(named("ring"));
    request.setPageToken(client.graphs.readGraph(request.build()).getNextPageToken());
    client.store("ring", graph(client.upload(ring(5))), true);

    refused("INVALID_PARAMETER page_token", request);
    refused("INVALID_PARAMETER page_token", request.setPageToken("nonsense"));
  }

  @Test
  void badRequestsNameTheirField() {
    refused("INVALID_PARAMETER part_size", request(club()).setPartSize(-1));
    refused("INVALID_PARAMETER part_size", request(club()).setPartSize(10_001));
    ReadGraphRequest.Builder request = request(club());
    request.addLookupsBuilder().addIds("nobody");
    refused("UNKNOWN_NODE lookups", request);
    IntStream.range(0, 16).forEach(more -> request.addLookupsBuilder());
    refused("INVALID_PARAMETER lookups", request);
  }

  private void refused(String reason, ReadGraphRequest.Builder request) {
    assertRefused("INVALID_ARGUMENT " + reason, () -> client.graphs.readGraph(request.build()));
  }

  private static ReadGraphRequest.Builder request(Graph graph) {
    return ReadGraphRequest.newBuilder().setGraph(graph);
  }

  private List<ReadGraphResponse> pages(ReadGraphRequest.Builder request) {
    List<ReadGraphResponse> pages = new ArrayList<>();
    do {
      pages.add(client.graphs.readGraph(request.build()));
      request.setPageToken(pages.get(pages.size() - 1).getNextPageToken());
    } while (!request.getPageToken().isEmpty());
    return pages;
  }

  private static List<String> ids(List<ReadGraphResponse> pages) {
    return pages.stream().flatMap(page -> page.getNodesList().stream()).map(Node::getId).toList();
  }

  private static List<String> arcs(List<ReadGraphResponse> pages) {
    return pages.stream()
        .flatMap(page -> page.getArcsList().stream())
        .map(arc -> arc.getTail() + " " + arc.getHead())
        .toList();
  }
}
