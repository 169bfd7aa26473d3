package dev.grapevine.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.grapevine.v1.Result;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** The tables, the files for Gephi and the report's drawing, from real families. */
class NetworkOutputIT extends ProductTestBase {
  private static final String RUMOR = " rps --graph SAMPLE/graph.txt --rumor-file SAMPLE/rumor.txt";

  /** The rumor takes the second node half the time, and then the third a quarter of the time. */
  @ParameterizedTest
  @ValueSource(strings = {"n.gexf", "n.graphml"})
  void aNetworkHoldsRolesChancesAndProbabilitiesUnderAnyNames(String file) throws Exception {
    product.write(
        "g.json",
        """
        {"directed": true,
         "nodes": [{"id": "<s>&\\"", "name": "Zoë ]]> 🍇"}, {"id": "a\\u0001b"},
                   {"id": "a\\\\u0001b"}, {"id": "t\\tab"}],
         "links": [{"source": "<s>&\\"", "target": "a\\u0001b", "weight": 0.5},
                   {"source": "a\\u0001b", "target": "a\\\\u0001b", "weight": 0.25},
                   {"source": "t\\tab", "target": "<s>&\\"", "weight": 0.125}]}
        """);

    product.run("solve rps --graph g.json --rumor <s>&\" -k 1 --output " + file).text();

    assertThat(folder.resolve(file + ".csv")).doesNotExist();
    Map<String, Map<String, String>> nodes = nodes(file);
    assertThat(nodes).containsOnlyKeys("<s>&\"", "a\\u0001b", "a\\u005cu0001b", "t\tab");
    assertThat(nodes.get("<s>&\""))
        .containsEntry("role", "source")
        .containsEntry("label", "Zoë ]]> 🍇");
    assertThat(nodes.get("t\tab")).containsEntry("role", "none").containsEntry("without", "0");
    Map<String, String> seed = nodes.get("a\\u0001b");
    assertThat(seed).containsEntry("role", "seed").containsEntry("with", "0");
    assertThat(Double.parseDouble(seed.get("gain"))).isCloseTo(0.625, within(0.1));
    assertThat(Double.parseDouble(seed.get("without"))).isCloseTo(0.5, within(0.03));
    assertThat(Double.parseDouble(nodes.get("a\\u005cu0001b").get("change")))
        .isCloseTo(-0.125, within(0.02));

    Result again = product.run("evaluate im --graph " + file + " --seeds <s>&\" --json").result();
    assertThat(again.getObjective().getEstimate()).isCloseTo(1.625, within(0.05));
    assertThat(again.getSelection(0).getName()).isEqualTo("Zoë ]]> 🍇");
  }

  @Test
  void aServerSendsAStoredGraphInPagesAndAJobKeepsItsTables() throws Exception {
    product.run("graph generate --nodes 20000 --arcs 300000 --output g.txt").text();
    Product.Running serve = product.start("serve --port 0");
    String server = " --server " + serve.await(serve.out(), "listening on (\\S+)\n");
    product.run("graph import --graph g.txt --name g" + server).text();
    String solve = "solve im --graph g -k 2 --probability 0.01 --target-ratio 0.5" + server;

    product.run(solve + " --output n.graphml --table steps=solve.csv").text();
    JsonObject info = product.run("graph info --graph n.graphml --json").json();
    assertThat(List.of(info.get("nodes").getAsInt(), info.get("arcs").getAsInt()))
        .containsExactly(20_000, 300_000);
    assertThat(info.get("probability").getAsString()).isEqualTo("file");

    String asked = product.run(solve + " --detach --table steps").text().strip();
    product.run("jobs watch " + asked + server + " --table steps=job.csv").text();
    assertThat(folder.resolve("job.csv")).hasSameTextualContentAs(folder.resolve("solve.csv"));

    Product.Outcome unasked =
        product.run("jobs result " + asked + server + " --table nodes=n.csv --output s.csv");
    assertThat(unasked.status()).isEqualTo(2);
    assertThat(unasked.err()).contains("only if it was submitted with --table nodes");
    assertThat(Files.readAllLines(folder.resolve("s.csv"))).hasSize(3);
  }

  @Test
  void aReportOfALargeGraphDrawsAPartWithEverySourceAndChosenNode() throws Exception {
    product.run("evaluate" + RUMOR + " --seeds 1112,527 --runs 500 --report r.html").text();

    String page = Files.readString(folder.resolve("r.html")).replaceFirst("(?s)<footer>.*", "");
    assertThat(page)
        .containsSubsequence(
            "The 2 chosen nodes", "How far the rumor gets", "300 of the 2,000", "still at risk");
    Matcher drawing = Pattern.compile("(\\{\"kind\":\"network\".*?)</script>").matcher(page);
    assertThat(drawing.find()).isTrue();
    List<String> looks =
        JsonParser.parseString(drawing.group(1))
            .getAsJsonObject()
            .getAsJsonArray("nodes")
            .asList()
            .stream()
            .map(node -> node.getAsJsonObject().get("look").getAsString())
            .toList();
    assertThat(looks).hasSize(300).contains("large change");
    assertThat(looks).filteredOn("source"::equals).hasSize(25);
    assertThat(looks).filteredOn("chosen"::equals).hasSize(2);
  }

  @Test
  void ctrlCKeepsTheSelectionAndStillMakesTheTables() throws Exception {
    Product.Running solve =
        product.start(
            "solve im --graph SAMPLE/graph.txt -k 5 --target-ratio 0.99999 --progress json"
                + " --output s.csv --table steps=t.csv");
    solve.await(solve.err(), "(\\}\n)");

    solve.process().destroy();

    Product.Outcome outcome = solve.finish();
    assertThat(Files.readAllLines(folder.resolve("s.csv"))).hasSize(6);
    // The tables have only some seconds, which a busy machine may not give them.
    if (!outcome.err().contains("Ctrl-C left no time")) {
      assertThat(Files.readAllLines(folder.resolve("t.csv")))
          .startsWith("step,without,with", "0,0,5");
    }
  }

  /** Each node's values by its id, as the JDK's parser reads either format. */
  private Map<String, Map<String, String>> nodes(String file) throws Exception {
    Document document =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve(file).toFile());
    Map<String, Map<String, String>> nodes = new HashMap<>();
    for (Element node : elements(document.getElementsByTagName("node"))) {
      Map<String, String> values = new HashMap<>(Map.of("label", node.getAttribute("label")));
      elements(node.getElementsByTagName("attvalue"))
          .forEach(value -> values.put(value.getAttribute("for"), value.getAttribute("value")));
      elements(node.getElementsByTagName("data"))
          .forEach(value -> values.put(value.getAttribute("key"), value.getTextContent()));
      nodes.put(node.getAttribute("id"), values);
    }
    return nodes;
  }

  private static List<Element> elements(NodeList list) {
    return IntStream.range(0, list.getLength()).mapToObj(at -> (Element) list.item(at)).toList();
  }
}
