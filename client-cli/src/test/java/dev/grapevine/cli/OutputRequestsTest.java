package dev.grapevine.cli;

import static dev.grapevine.v1.ParameterKind.PARAMETER_KIND_NODES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.client.FakeServer;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.StopReason;
import io.grpc.Metadata;
import io.grpc.Status;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which tables a command asks for, which file names it takes, and what it does without a table. */
class OutputRequestsTest extends CommandTestBase {
  private static final String SOLVE = "solve toy --graph g ";

  @BeforeEach
  void listTables() {
    server.tables.addAll(List.of("nodes", "steps"));
  }

  @ParameterizedTest
  @CsvSource({
    "--json,",
    "--output DIR/s.csv,",
    "--table steps=DIR/t.csv,steps",
    "--table nodes,nodes",
    "--output DIR/s.GEXF,nodes",
    "--report DIR/r.html,nodes steps"
  })
  void tablesAreMadeOnlyForWhatShowsThem(String options, String tables) {
    run(SOLVE + options);
    run("evaluate toy --graph g --seeds a " + options);

    String expected = tables == null ? "" : tables;
    assertThat(String.join(" ", server.solves.get(0).getProblem().getTablesList()))
        .isEqualTo(expected);
    assertThat(server.evaluations).hasSize(1);
    assertThat(String.join(" ", server.evaluations.get(0).getProblem().getTablesList()))
        .isEqualTo(expected);
  }

  @Test
  void jsonHoldsOnlyTheTablesThatWereNamed() throws IOException {
    Outcome outcome = run(SOLVE + "--json --report DIR/r.html --table steps=DIR/t.csv");

    assertThat(outcome.out()).contains("\"steps\"").doesNotContain("\"nodes\"");
    assertThat(read("t.csv")).isEqualTo("step,without,with\n0,0.5,0.25\n");
    assertThat(read("r.html")).contains("How far the rumor gets");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --table node=DIR/t.csv    | (it has nodes, steps); did you mean nodes?
          --table t.csv             | write --table NAME=t.csv
          --table nodes=DIR/t.xlsx  | --table cannot write a .xlsx file
          --table nodes=DIR/t.gexf  | end the name in .csv
          --output DIR/s.json       | .gexf or .graphml
          --output DIR/s.GML        | a .gml file
          --output DIR/s.xyz        | a .xyz file
          --output DIR/s.grapml     | a .grapml file
          --output DIR/s.csv.gz     | a .gz file
          --output DIR/s.csv.bz2    | a .bz2 file
          """)
  void anUnknownTableOrEndingIsRefusedBeforeAnyWork(String options, String message) {
    for (String command : List.of(SOLVE, "evaluate toy --graph g --seeds a ")) {
      Outcome outcome = run(command + options);
      assertThat(outcome.status()).isEqualTo(2);
      assertThat(outcome.err()).contains(message);
    }
    assertThat(server.solves).isEmpty();
    assertThat(server.evaluations).isEmpty();
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"s", "S.CSV", "s.txt", "s.tsv", ".s", "s.k10", "run.0.5", "tmp.Xa3fK9qLm2"})
  void namesThatPromiseNoOtherFormatStillGetCsv(String name) throws IOException {
    assertThat(run(SOLVE + "--output DIR/" + name).status()).isZero();
    assertThat(read(name)).isEqualTo("node,role,gain\na,seed,4.5\n");
  }

  @Test
  void theRandomLettersOfATemporaryFileAreNoEnding() throws IOException {
    write("job.qwerty", "");
    assertThat(run(SOLVE + "--output DIR/job.qwerty").status()).isZero();
  }

  @Test
  void aSolveThatWasCutShortGetsItsTablesFromAnEvaluation() throws IOException {
    server.moreParameters.add(
        FakeServer.parameter("starters", PARAMETER_KIND_NODES).setRole("seed").build());
    server.moreParameters.add(
        FakeServer.parameter("boosted", PARAMETER_KIND_NODES).setRole("boost").build());
    server.script =
        request ->
            FakeServer.answer()
                .addSelection(Pick.newBuilder().setNode("b").setRole("boost"))
                .setStopReason(StopReason.STOP_REASON_CANCELLED)
                .build();

    Outcome outcome = run(SOLVE + "-k 2 --alpha 3 --starters z --table nodes=DIR/t.csv");

    assertThat(outcome.err()).contains("1,000 simulations");
    assertThat(read("t.csv")).startsWith("node,without,with\n");
    Problem scored = server.evaluations.get(0).getProblem();
    assertThat(scored.getParametersMap()).containsOnlyKeys("alpha", "starters", "boosted");
    assertThat(scored.getParametersOrThrow("starters").getNodes().getIdsList())
        .containsExactly("z", "a");
    assertThat(scored.getParametersOrThrow("boosted").getNodes().getIdsList()).containsExactly("b");
  }

  @Test
  void theSelectionIsSavedBesideANetworkThatCannotBe() throws IOException {
    write("n.gexf", "earlier");
    write("n.gexf.csv", "also earlier");
    server.script = request -> FakeServer.answer().clearStopReason().build();
    server.breakOff = Optional.of(Status.UNAVAILABLE);

    Outcome outcome = run(SOLVE + "--output DIR/n.gexf --report DIR/r.html");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("n.gexf is not saved: the server was lost", "n.gexf.2.csv");
    assertThat(read("n.gexf") + read("n.gexf.csv")).isEqualTo("earlieralso earlier");
    assertThat(read("n.gexf.2.csv")).contains("a,seed,4.5");
    assertThat(read("r.html")).contains("does not draw the spread by step");
  }

  @Test
  void theSelectionBesideANetworkNeverTakesTheNameOfATable() {
    server.script = request -> FakeServer.answer().clearStopReason().build();
    server.breakOff = Optional.of(Status.UNAVAILABLE);

    Outcome outcome = run(SOLVE + "--output DIR/n.gexf --table nodes=DIR/n.gexf.csv");

    assertThat(folder.resolve("n.gexf.2.csv")).content().contains("a,seed,4.5");
    assertThat(outcome.status()).isEqualTo(1);
  }

  @Test
  void aGraphTooLargeForTheTableOfNodesStillGetsAReport() throws IOException {
    Metadata field = new Metadata();
    field.put(Metadata.Key.of("grapevine-field", Metadata.ASCII_STRING_MARSHALLER), "tables");
    server.script =
        request -> {
          if (request.getProblem().getTablesList().contains("nodes")) {
            throw Status.INVALID_ARGUMENT.withDescription("too long").asRuntimeException(field);
          }
          return FakeServer.answer(request.getProblem()).build();
        };

    assertThat(run(SOLVE + "--report DIR/r.html").status()).isZero();
    assertThat(read("r.html")).contains("How far the rumor gets");
    assertThat(run(SOLVE + "--report DIR/r.html --table nodes").err()).contains("too long");
  }

  @Test
  void aServerOfRelease1IsAskedForNothingNew() throws IOException {
    server.tables.clear();

    assertThat(run(SOLVE + "--output DIR/n.graphml").err()).contains("too old");
    assertThat(server.solves).isEmpty();
    assertThat(run(SOLVE + "--report DIR/r.html").status()).isZero();
    assertThat(server.solves.get(0).getProblem().getTablesList()).isEmpty();
    assertThat(read("r.html")).contains("The chosen node").doesNotContain("How far the");
  }

  @Test
  void aJobHasNoNetworkToSave() {
    assertThat(run("jobs watch 1 --output DIR/n.gexf").err()).contains("grapevine evaluate");
  }
}
