package dev.grapevine.cli;

import static dev.grapevine.v1.ParameterKind.PARAMETER_KIND_NODES;
import static dev.grapevine.v1.ParameterKind.PARAMETER_KIND_NUMBER;
import static dev.grapevine.v1.ParameterKind.PARAMETER_KIND_TEXT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.client.FakeServer;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.Problem;
import io.grpc.Status;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;

/** Sweeps of values that are no numbers, and of a selection that is held fixed. */
class SweepTest extends CommandTestBase {
  @Test
  void aGivenSelectionIsCertifiedUnderEachRule() throws IOException {
    Outcome outcome =
        run(
            "compare toy --graph g --seeds a,b --sweep probability=wc,uniform:0,0.1,0.01 --json"
                + " --runs 50 --delta 0.2 --target-ratio 0.7 --output DIR/c.csv --report DIR/c.html");

    assertThat(server.solves).isEmpty();
    assertThat(server.evaluations)
        .extracting(request -> request.getProblem().getGraph().getProbability())
        .containsExactly("wc", "uniform:0,0.1", "0.01");
    EvaluateRequest first = server.evaluations.get(0);
    assertThat(first.getProblem().getParametersOrThrow("seeds").getNodes().getIdsList())
        .containsExactly("a", "b");
    assertThat(List.of(first.getRuns(), first.getDelta(), first.getCertify().getTargetRatio()))
        .isEqualTo(List.of(50, 0.2, 0.7));
    assertThat(outcome.json().getAsJsonArray("runs"))
        .extracting(run -> run.getAsJsonObject().get("value").toString())
        .containsExactly("\"wc\"", "\"uniform:0,0.1\"", "0.01");
    assertThat(parse(read("c.csv")).get(1).toMap())
        .containsEntry("algorithm", "given")
        .containsEntry("probability", "uniform:0,0.1")
        .containsEntry("optimum at most", "63.201");
    assertThat(read("c.html")).contains("\"names\":[\"wc\",\"uniform:0,0.1\",\"0.01\"]");
  }

  @Test
  void algorithmsBesideItChooseAsManyNodesUnlessToldOtherwise() {
    assertThat(run("compare toy --graph g --seeds a --algorithms degree").out())
        .containsPattern("given .* 91.7%")
        .containsPattern("auto .* 91.7%");
    run("compare toy --graph g --seeds a --algorithms degree -k 7");

    assertThat(server.solves.get(0).getProblem().getParametersMap()).containsOnlyKeys("k");
    assertThat(server.solves.get(0).getProblem().getParametersOrThrow("k").getNumber()).isOne();
    assertThat(server.solves.get(1).getProblem().getParametersOrThrow("k").getText())
        .isEqualTo("7");
  }

  @Test
  void aListThatSolvesTakeIsHeldFixedOnlyIfThereIsNothingToChoose() {
    server.moreParameters.add(
        FakeServer.parameter("starters", PARAMETER_KIND_NODES).setRole("seed").build());
    server.script =
        request -> {
          if (!request.getProblem().containsParameters("k")) {
            throw FakeServer.refusal(Status.INVALID_ARGUMENT, "INVALID_PARAMETER", "needs -k");
          }
          return FakeServer.answer().build();
        };

    assertThat(run("compare toy --graph g --starters a -k 2").out()).doesNotContain("given");
    assertThat(run("compare toy --graph g").status()).isEqualTo(2);
    server.moreParameters.add(
        FakeServer.parameter("depth", PARAMETER_KIND_NUMBER).setForEvaluate(false).build());
    assertThat(run("compare toy --graph g --starters a --depth 2").status()).isEqualTo(2);
    assertThat(server.evaluations).isEmpty();

    Outcome held = run("compare toy --graph g --starters a --algorithms auto");
    assertThat(held.out()).contains("given ", "auto ").doesNotContain("Refused");
    assertThat(held.status()).isZero();
    Problem rival = server.solves.get(server.solves.size() - 1).getProblem();
    assertThat(rival.getParametersMap()).containsOnlyKeys("k");
  }

  @Test
  void aSweptNameCostsNoColumnAndNoMetric() throws IOException {
    server.moreParameters.add(FakeServer.parameter("samples", PARAMETER_KIND_NUMBER).build());
    server.moreParameters.add(FakeServer.parameter("goal", PARAMETER_KIND_TEXT).build());
    server.script = request -> FakeServer.answer().putMetrics("goal", 400).build();

    assertThat(parse(run("compare toy --graph g --sweep samples=-7 --csv").out()).get(0).toMap())
        .containsEntry("swept samples", "-7")
        .containsEntry("samples", "48000");
    List<CSVRecord> goals = parse(run("compare toy --graph g --sweep goal=20%,=A1 --csv").out());
    assertThat(goals).extracting(row -> row.get("goal")).containsExactly("20%", "'=A1");
    assertThat(goals.get(0).get("metric goal")).isEqualTo("400");
  }

  @Test
  void aParameterOfAnAddedAlgorithmIsSweptWithThatAlgorithm() {
    server.moreParameters.add(
        FakeServer.parameter("damping", PARAMETER_KIND_NUMBER).addAlgorithms("degree").build());
    run("compare toy --graph g --sweep damping=0.5");
    assertThat(server.solves.get(0).getOptions().getAlgorithm()).isEqualTo("degree");
  }

  @Test
  void helpStartsWithTheExampleAndTheFamilysOwnOptions() {
    assertThat(run("compare toy --help").out())
        .startsWith("toy: whom to ask")
        .containsSubsequence(
            "grapevine compare toy", "--alpha", "--seeds", "the hubs", "--sweep=", "--graph=");
  }

  private static List<CSVRecord> parse(String csv) throws IOException {
    return CSVFormat.RFC4180.builder().setHeader().get().parse(new StringReader(csv)).getRecords();
  }
}
