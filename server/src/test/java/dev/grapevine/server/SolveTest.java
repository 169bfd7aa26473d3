package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.CLUB;
import static dev.grapevine.server.Requests.change;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.file;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.ring;
import static dev.grapevine.server.Requests.solve;
import static dev.grapevine.server.Requests.table;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.File;
import dev.grapevine.v1.ListArcsRequest;
import dev.grapevine.v1.ListArcsResponse;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SolveResponse;
import dev.grapevine.v1.StopReason;
import dev.grapevine.v1.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class SolveTest {
  @TempDir static Path folder;
  static GrapevineServer.Embedded server;
  static Client client;

  @BeforeAll
  static void start() throws IOException {
    server = GrapevineServer.embedded(PluginJars.settings(folder).withMemoryBytes(32 << 20));
    client = new Client(server.channel());
  }

  @AfterAll
  static void stop() {
    server.close();
    assertThat(folder.resolve("data")).as("an embedded solve stores nothing").doesNotExist();
  }

  @Test
  void streamsTheGraphAndThenTheResultInTheUsersIds() {
    List<SolveResponse> updates = new ArrayList<>();
    client.solvers.solve(solve(club(), "", "k", 1)).forEachRemaining(updates::add);
    updates.removeIf(SolveResponse::hasLoading);

    assertThat(updates).hasSize(2);
    assertThat(updates.get(0).getGraph().getArcs()).isEqualTo(5);
    Result result = updates.get(1).getResult();
    assertThat(result.getSelectionList())
        .containsExactly(Pick.newBuilder().setNode("ada").setRole("seed").setGain(3).build());
    assertThat(result.getAlgorithm()).isEqualTo("auto");
    assertThat(result.getCertifiedRatio()).isEqualTo(0.8);
    assertThat(result.getConfidence()).isEqualTo(0.99);
    assertThat(result.getStopReason()).isEqualTo(StopReason.STOP_REASON_COMPLETED);
    assertThat(result.getMetricsMap())
        .containsEntry("isolated", 1.0)
        .containsEntry("chances", 1.625)
        .containsEntry("alpha", 0.5)
        .containsEntry("cost", 31.0);
  }

  @Test
  void bindsTextAndTables() {
    File weights = client.upload("node,weight\nada,2\nzoë,0.5\n".getBytes(UTF_8));
    Result result =
        client.solve(
            solve(
                club(),
                "auto",
                "alpha",
                " 1e-1",
                "model",
                "LT",
                "fast",
                true,
                "quota",
                "3..",
                "weights",
                table(weights),
                "groups",
                table(file("g.csv", "ada,x\nbo,y\n"))));

    assertThat(result.getMetricsMap())
        .containsEntry("alpha", 0.1)
        .containsEntry("weight", 2.5)
        .containsEntry("groups", 2.0);
    assertThat(result.getNotesList()).contains("lt true Optional[Range[least=3.0, most=Infinity]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "k|0|-k must be at least 1, not 0",
        "k|2.5|-k must be a whole number below 2^31, not 2.5",
        "k|3e9|-k must be a whole number below 2^31, not 3000000000",
        "k|5f|-k must be a number, not '5f'",
        "alpha|NaN|--alpha must be a number, not 'NaN'",
        "alpha|1e999|--alpha must be a finite number, not Infinity",
        "alpha|1.5|--alpha must be at most 1, not 1.5",
        "alhpa|1|toy has no parameter 'alhpa'; did you mean 'alpha'?",
        "model|tl|--model cannot be 'tl'; did you mean 'lt'?",
        "model|linear|--model cannot be 'linear'; choose from ic, lt",
        "fast|maybe|--fast must be true or false, not 'maybe'",
        "quota|8..3|--quota has its least, 8, above its most, 3; write it as LEAST..MOST",
        "quota|3-8|--quota must be a range such as 3..8, not '3-8'",
        "weights|w.csv|--weights must be a Value.table, not a Value.text",
        "seeds|ada|--seeds is for evaluate, not for solve"
      })
  void refusesAParameterBeforeReadingTheGraph(String name, String value, String message) {
    SolveRequest request = solve(graph(file("empty.txt", "")), "auto", name, value);

    assertRefused("INVALID_ARGUMENT INVALID_PARAMETER " + name, () -> client.solve(request))
        .isEqualTo(message);
  }

  @Test
  void refusesWrongOptions() {
    Map<String, Consumer<SolveRequest.Builder>> faults =
        Map.of(
            "k", request -> request.getProblemBuilder().removeParameters("k"),
            "graph", request -> request.getProblemBuilder().clearGraph(),
            "probability",
                request -> request.getProblemBuilder().getGraphBuilder().setProbability("2"),
            "algorithm", request -> request.getOptionsBuilder().setAlgorithm("atuo"),
            "target-ratio", request -> request.getOptionsBuilder().setTargetRatio(90),
            "epsilon", request -> request.getOptionsBuilder().setEpsilon(Double.NaN),
            "delta", request -> request.getOptionsBuilder().setDelta(0),
            "threads", request -> request.getOptionsBuilder().setThreads(-1),
            "time-limit",
                request -> request.getOptionsBuilder().getTimeLimitBuilder().setSeconds(-1));

    faults.forEach(
        (field, fault) ->
            assertRefused(
                "INVALID_ARGUMENT INVALID_PARAMETER " + field,
                () -> client.solve(change(solve(club(), "auto"), fault))));
  }

  @Test
  void namesWhatItDoesNotHave() {
    SolveRequest typo =
        change(solve(club(), ""), request -> request.getProblemBuilder().setFamily("ty"));
    File missing = File.newBuilder().setName("g.txt").setSha256("0".repeat(64)).build();

    assertRefused("NOT_FOUND UNKNOWN_FAMILY family", () -> client.solve(typo))
        .isEqualTo("unknown family 'ty'; did you mean 'toy'?");
    assertRefused("NOT_FOUND FILE_NOT_FOUND", () -> client.solve(solve(graph(missing), "")))
        .contains("g.txt");
    assertRefused("NOT_FOUND GRAPH_NOT_FOUND graph", () -> client.solve(solve(named("club"), "")))
        .isEqualTo("no stored graph is named 'club'; none has been imported");
  }

  @Test
  void neverOpensAPathThatAClientNames() throws IOException {
    String path = Files.writeString(folder.resolve("private.txt"), "1 2\n").toString();

    for (File file :
        List.of(
            File.newBuilder().setName(path).build(), File.newBuilder().setSha256(path).build())) {
      assertRefused(
          "INVALID_ARGUMENT INVALID_PARAMETER sha256", () -> client.describe(graph(file), 0));
    }
    assertRefused("NOT_FOUND GRAPH_NOT_FOUND graph", () -> client.describe(named(path), 0));
  }

  @Test
  void evaluatesASavedSelectionByRoleAndIgnoresWhatOnlySolvesTake() {
    Value.Builder saved = Value.newBuilder();
    saved
        .getNodesBuilder()
        .getTableBuilder()
        .setFile(file("s.csv", "node,role\nada,seed\nbo,boost\n"));
    var problem = solve(club(), "", "seeds", saved.build(), "k", "ignored").getProblem();

    Result result =
        client
            .solvers
            .evaluate(EvaluateRequest.newBuilder().setProblem(problem).build())
            .getResult();

    assertThat(result.getSelectionList())
        .extracting(pick -> pick.getNode() + " " + pick.getRole())
        .containsExactly("ada seed", "bo boost");
    assertThat(result.getStats().getSamples()).isEqualTo(10_000);
  }

  @Test
  void listsTheArcsOfASmallGraph() {
    ListArcsResponse arcs =
        client.graphs.listArcs(ListArcsRequest.newBuilder().setGraph(club()).build());

    assertThat(IntStream.range(0, arcs.getTailsCount()))
        .map(arc -> arcs.getNodes(arcs.getTails(arc)) + ">" + arcs.getNodes(arcs.getHeads(arc)))
        .containsExactlyInAnyOrder("ada>bo", "ada>cy", "ada>zoë", "bo>cy", "cy>007");
  }

  @Test
  void aWarmSolveDrawsOnlyWhatIsMissingAndGivesTheColdAnswer() throws IOException {
    Result small = client.solve(solve(club(), "sample", "k", 2));
    Result warm = client.solve(solve(club(), "sample", "k", 4));

    assertThat(warm.getStats().getCachedSamples()).isEqualTo(small.getStats().getSamples());
    try (GrapevineServer.Embedded fresh = GrapevineServer.embedded(PluginJars.settings(folder))) {
      Result cold = new Client(fresh.channel()).solve(solve(club(), "sample", "k", 4));
      assertThat(cold.getStats().getCachedSamples()).isZero();
      assertThat(warm.toBuilder().clearStats().build())
          .isEqualTo(cold.toBuilder().clearStats().build());
    }
  }

  @Test
  void sharesNoSamplesBetweenDifferentDraws() {
    SolveRequest first = solve(club().toBuilder().setProbability("uniform:0,1").build(), "sample");
    client.solve(first);
    List<Consumer<SolveRequest.Builder>> changes =
        List.of(
            request -> request.getOptionsBuilder().setRandomSeed(1),
            request -> request.getProblemBuilder().setInstanceSeed(1),
            request -> request.getProblemBuilder().getGraphBuilder().setProbability("0.3"),
            request ->
                request.getProblemBuilder().getGraphBuilder().getReadBuilder().setDirected(false),
            request ->
                request
                    .getProblemBuilder()
                    .getGraphBuilder()
                    .setFile(file("club.csv", CLUB + "bo,ada,1,1\n")));

    assertThat(client.solve(first).getStats().getCachedSamples()).isPositive();
    for (Consumer<SolveRequest.Builder> change : changes) {
      assertThat(client.solve(change(first, change)).getStats().getCachedSamples()).isZero();
    }
  }

  @Test
  void aTimeLimitEndsInTheBestAnswer() {
    SolveRequest request =
        change(
            solve(club(), "wait", "gate", folder.resolve("limit")),
            builder -> builder.getOptionsBuilder().getTimeLimitBuilder().setNanos(1));

    assertThat(client.solve(request).getStopReason()).isEqualTo(StopReason.STOP_REASON_TIME_LIMIT);
  }

  @Test
  void aCancellationStopsTheWork() throws Exception {
    Client.Call call = client.start(solve(club(), "wait", "gate", folder.resolve("cancel")));
    call.next();

    call.context().cancel(null);

    Client.eventually(() -> Files.exists(folder.resolve("cancel.ended")));
  }

  @Test
  void aPluginThatThrowsFailsOnlyItsOwnRequest() {
    assertRefused("INTERNAL PLUGIN_FAILED", () -> client.solve(solve(club(), "throw")))
        .contains("'toy'", "boom", "ToySolver");
    assertRefused("INTERNAL PLUGIN_FAILED", () -> client.solve(solve(club(), "recurse")));

    assertThat(client.solve(solve(club(), "auto")).getSelectionCount()).isEqualTo(1);
  }

  @Test
  void aSolveThatOutgrowsMemoryKeepsItsAnswerOrIsRefusedWithTheNumbers() {
    for (String algorithm : List.of("hog", "allocate")) {
      Result result = client.solve(solve(club(), algorithm));
      assertThat(result.getStopReason()).isEqualTo(StopReason.STOP_REASON_MEMORY_LIMIT);
      assertThat(result.getSelectionCount()).isEqualTo(1);
    }
    assertRefused(
            "RESOURCE_EXHAUSTED OUT_OF_MEMORY",
            () -> client.solve(solve(club(), "hog", "fast", true)))
        .contains("holds 31 MiB", "the budget is 32 MiB");
  }

  @Test
  void refusesAGraphThatCannotFit() throws IOException {
    try (GrapevineServer.Embedded small =
        GrapevineServer.embedded(PluginJars.settings(folder).withMemoryBytes(1 << 20))) {
      Client other = new Client(small.channel());
      File ring = other.upload(ring(20));

      assertRefused("RESOURCE_EXHAUSTED OUT_OF_MEMORY", () -> other.describe(graph(ring), 0))
          .contains("loading upload.txt needs at least", "the budget is 1 MiB");
    }
  }
}
