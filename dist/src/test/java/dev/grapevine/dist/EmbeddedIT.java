package dev.grapevine.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.StopReason;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The commands that need no running server. */
class EmbeddedIT extends ProductTestBase {
  @Test
  void simulationConfirmsACertifiedSolve() throws Exception {
    Result solved = product.run(SOLVE + " --json --output seeds.csv").result();
    Result scored =
        product
            .run("evaluate im --graph SAMPLE/graph.txt -k 5 --seeds-file seeds.csv --json")
            .result();

    assertThat(solved.getCertifiedRatio()).isGreaterThanOrEqualTo(0.9);
    assertThat(nodes(scored)).hasSize(5).hasSameElementsAs(nodes(solved));
    assertThat(scored.getObjective().getEstimate())
        .isBetween(solved.getObjective().getLower(), solved.getObjective().getUpper());
  }

  @Test
  void awkwardNamesSurviveTheSpreadsheet() throws Exception {
    List<String> hubs = List.of("=1+1", "@ada", "'=x", "-5", "<script>", "Zoë, Jr.", "#1", "007");
    StringBuilder edges = new StringBuilder("from,to\n");
    hubs.forEach(hub -> edges.append("\"" + hub + "\",friend " + hubs.indexOf(hub) + "\n"));
    product.write("g.csv", edges.toString());

    assertThat(nodes(product.run("solve im --graph g.csv -k 8 --json --output s.csv").result()))
        .hasSameElementsAs(hubs);
    Result scored = product.run("evaluate im --graph g.csv --seeds-file s.csv --json").result();
    assertThat(nodes(scored)).hasSameElementsAs(hubs);
    assertThat(scored.getObjective().getEstimate()).isEqualTo(16);
  }

  @Test
  void aStoredGraphGivesTheAnswerOfItsFile() throws Exception {
    Result fromFile = product.run(SOLVE + " --json").result();
    assertThat(folder.resolve("data")).doesNotExist();

    product.run("graph import --graph SAMPLE/graph.txt --name sample").text();
    assertThat(product.run("graph list").text()).containsPattern("sample +2,000 +16,000");
    Result stored = product.run("solve im --graph sample -k 5 --json --threads 1").result();
    assertThat(stored.toBuilder().clearStats().build())
        .isEqualTo(fromFile.toBuilder().clearStats().build());

    product.run("graph delete sample").text();
    Product.Outcome gone = product.run("graph info --graph sample");
    assertThat(gone.status()).isEqualTo(2);
    assertThat(gone.err()).contains("no such file, and no stored graph").hasLineCount(1);
  }

  @Test
  void badInputNamesTheFileAndTheLine() throws Exception {
    product.write("g.txt", "a b 0.5\nb c 1.5\n");
    Product.Outcome outcome = product.run("solve im --graph g.txt --probability file -k 1");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("g.txt", "line 2").hasLineCount(1);
  }

  /** A test runner may have SIGINT ignored, so this sends SIGTERM, which takes the same path. */
  @Test
  void aSignalFirstPrintsTheBestAnswerSoFar() throws Exception {
    EndlessSolver.install(folder.resolve("more"));
    Product.Running solve =
        product.start(ENDLESS + " --plugins more --json --progress json --output s.csv");
    solve.await(solve.err(), "(\\}\n)");
    solve.process().destroy();

    Product.Outcome outcome = solve.finish();
    assertThat(outcome.status()).isEqualTo(128 + 15);
    Result result = Product.parse(outcome.out());
    assertThat(result.getStopReason()).isEqualTo(StopReason.STOP_REASON_CANCELLED);
    assertThat(Files.readAllLines(folder.resolve("s.csv")))
        .containsExactly("node,role,gain", result.getSelection(0).getNode() + ",seed,1");
  }

  @Test
  void theSampleIsWhatItsCommandMakes() throws Exception {
    String command =
        Files.readString(Product.SAMPLE.resolve("README.md")).split("\n\\./grapevine |\n```\n")[1];
    product.run(command.replaceAll(" \\\\\n +", " ").replace("examples/sample/", "")).text();
    for (String file : List.of("graph.txt", "groups.csv", "rumor.txt", "losses.csv")) {
      assertThat(folder.resolve(file)).hasSameBinaryContentAs(Product.SAMPLE.resolve(file));
    }
  }

  private static List<String> nodes(Result result) {
    return result.getSelectionList().stream().map(Pick::getNode).toList();
  }
}
