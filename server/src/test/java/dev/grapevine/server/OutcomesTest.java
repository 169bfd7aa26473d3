package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Duration;
import dev.grapevine.server.toy.SpreadSolver;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.GetJobRequest;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobState;
import dev.grapevine.v1.NodeList;
import dev.grapevine.v1.ReadJobResultRequest;
import dev.grapevine.v1.ReadJobResultResponse;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import dev.grapevine.v1.ResultView;
import dev.grapevine.v1.SolveOptions;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SolveResponse;
import dev.grapevine.v1.StopReason;
import dev.grapevine.v1.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Tables and certified evaluations, over a real socket. */
@Timeout(120)
class OutcomesTest {
  /** The best seed reaches four nodes for sure, and the next best three. */
  private static final Graph CHAINS =
      Requests.graph(
          Requests.file("chains.csv", "source,target,probability\na,b,1\nb,c,1\nb,d,1\nx,y,1\n"));

  private static final List<String> NODES =
      List.of("a 0 1", "b 0 1", "c 0 1", "d 0 1", "x 0 0", "y 0 0");
  private static final List<String> STEPS = List.of("0 0 1", "1 0 2", "2 0 4");

  @TempDir static Path folder;
  static LocalServer server;
  static Client client;

  @BeforeAll
  static void start() throws IOException {
    ServerSettings settings = PluginJars.settings(folder).withMemoryBytes(256 << 20);
    PluginJars.write(
        folder.resolve("plugins/spread.jar"), PluginJars.THIS_API, List.of(SpreadSolver.class));
    server = new LocalServer(settings);
    client = server.client;
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void onlyTheLastResultOfASolveHasTheTables() {
    List<SolveResponse> updates = new ArrayList<>();
    client.solvers.solve(solve(CHAINS)).forEachRemaining(updates::add);
    Result last = updates.remove(updates.size() - 1).getResult();
    assertTables(last);
    assertThat(last.getStopReason()).isEqualTo(StopReason.STOP_REASON_TARGET_REACHED);
    assertThat(updates)
        .map(SolveResponse::getResult)
        .allMatch(one -> one.getTablesCount() == 0 && one.getStopReasonValue() == 0);
  }

  @Test
  void aJobStoresItsTables() {
    assertTables(client.awaitJob(client.submit(solve(CHAINS), "stored")).getResult());
  }

  @Test
  void aTimeLimitStillGivesTablesFromFewerRunsOfLargeCascades() {
    Graph ring =
        Requests.graph(client.upload(Requests.ring(1))).toBuilder().setProbability("1").build();
    Result result =
        client.solve(
            Requests.change(
                solve(ring),
                request -> {
                  request.getOptionsBuilder().setTimeLimit(Duration.getDefaultInstance());
                  request.getProblemBuilder().clearTables().addTables("steps");
                }));
    assertThat(result.getStopReason()).isEqualTo(StopReason.STOP_REASON_TIME_LIMIT);
    assertThat(rows(result.getTables(0))).hasSize(20_000).endsWith("19999 0 20000");
    assertThat(result.getNotesList()).anyMatch(note -> note.contains("rest on 838 runs"));
  }

  @Test
  void aMemoryLimitOrACancellationCostsOnlyTheTables() throws Exception {
    Result plain = client.solve(solve(CHAINS));
    Result crowded = client.solve(solve(CHAINS, "trouble", "hog"));
    assertThat(crowded.getStopReason()).isEqualTo(plain.getStopReason());

    String id = client.submit(solve(CHAINS, "trouble", "wait"), "cancelled");
    Client.eventually(() -> client.job(id).getResult().getObjective().equals(plain.getObjective()));
    Job cancelled = client.cancel(id);
    assertThat(cancelled.getState()).isEqualTo(JobState.JOB_STATE_CANCELLED);

    for (Result result : List.of(crowded, cancelled.getResult())) {
      assertThat(result.getSelectionList()).isEqualTo(plain.getSelectionList());
      assertThat(result.getTablesList()).isEmpty();
      assertThat(result.getNotesList()).anyMatch(note -> note.contains("were not made"));
    }
  }

  @Test
  void aLongTableIsReadInPages() throws Exception {
    String id = client.submit(quick(pairs(150_000)), "long");
    GetJobRequest state =
        GetJobRequest.newBuilder().setId(id).setResultView(ResultView.RESULT_VIEW_NONE).build();
    Client.eventually(
        () -> client.jobs.getJob(state).getJob().getState() == JobState.JOB_STATE_SUCCEEDED);
    ReadJobResultRequest.Builder next =
        ReadJobResultRequest.newBuilder().setId(id).setTable("nodes");
    List<String> rows = new ArrayList<>();
    do {
      ReadJobResultResponse page = client.jobs.readJobResult(next.build());
      rows.addAll(rows(page.getTable()));
      next.setPageToken(page.getNextPageToken());
    } while (!next.getPageToken().isEmpty());
    assertThat(rows).hasSize(300_000);
    assertThat(rows.stream().filter(row -> row.endsWith(" 0 1"))).hasSize(2);
  }

  @Test
  void aTableThatCannotFitIsRefusedBeforeTheSolve() {
    SolveRequest request = quick(pairs(600_000));
    assertRefused("RESOURCE_EXHAUSTED OUT_OF_MEMORY", () -> client.solve(request))
        .contains("the table 'nodes'");
  }

  @Test
  void anUnknownTableIsRefusedBeforeTheGraphIsRead() {
    SolveRequest request =
        Requests.change(
            solve(Requests.graph(Requests.file("empty.csv", ""))),
            change -> change.getProblemBuilder().addTables("step"));
    assertRefused("INVALID_ARGUMENT INVALID_PARAMETER tables", () -> client.solve(request))
        .contains("'step'", "steps");
  }

  @Test
  void anEvaluationHasPercentilesTablesAndACertificate() {
    Result plain = evaluate(evaluation("a"));
    assertTables(plain);
    assertThat(plain.getMetricsMap()).containsEntry("p10", 4.0).containsEntry("p90", 4.0);
    assertThat(plain.hasOptimumUpperBound()).isFalse();

    Result best = evaluate(evaluation("a").setCertify(SolveOptions.getDefaultInstance()));
    assertTables(best);
    assertThat(best.getCertifiedRatio()).isGreaterThan(0.9);
    assertThat(best.getConfidence()).isEqualTo(plain.getConfidence());
    assertThat(best.getStopReason()).isEqualTo(StopReason.STOP_REASON_COMPLETED);

    Result half =
        evaluate(evaluation("x").setCertify(SolveOptions.newBuilder().setTargetRatio(0.99)));
    assertThat(half.getOptimumUpperBound()).isBetween(4.0, 4.08);
    assertThat(half.getCertifiedRatio()).isBetween(0.48, 0.5);
    assertThat(half.getMetricsOrThrow("bestFound")).isBetween(3.9, 4.1);
  }

  @Test
  void aCertificateKeepsToItsTimeLimitAndChecksItsTarget() {
    SolveOptions.Builder endless =
        SolveOptions.newBuilder().setTargetRatio(1).setTimeLimit(Duration.getDefaultInstance());
    Result hurried = evaluate(evaluation("x").setCertify(endless));
    assertThat(hurried.getStopReason()).isEqualTo(StopReason.STOP_REASON_TIME_LIMIT);
    assertThat(hurried.getOptimumUpperBound()).isGreaterThanOrEqualTo(4);
    assertRefused(
        "INVALID_ARGUMENT INVALID_PARAMETER target-ratio",
        () -> evaluate(evaluation("x").setCertify(endless.setTargetRatio(2))));
  }

  private static SolveRequest solve(Graph graph, Object... parameters) {
    return Requests.change(
        Requests.solve(graph, "auto", parameters),
        request ->
            request.getProblemBuilder().setFamily("spread").addTables("nodes").addTables("steps"));
  }

  private static SolveRequest quick(Graph graph) {
    return Requests.change(
        solve(graph),
        request -> request.getOptionsBuilder().setTimeLimit(Duration.getDefaultInstance()));
  }

  private static Graph pairs(int count) {
    String text =
        IntStream.range(0, count)
            .mapToObj(pair -> 2 * pair + " " + (2 * pair + 1) + "\n")
            .collect(Collectors.joining());
    return Requests.graph(client.upload(text.getBytes(UTF_8))).toBuilder()
        .setProbability("wc")
        .build();
  }

  private static EvaluateRequest.Builder evaluation(String seed) {
    Value seeds = Value.newBuilder().setNodes(NodeList.newBuilder().addIds(seed)).build();
    return EvaluateRequest.newBuilder()
        .setProblem(solve(CHAINS, "seeds", seeds).getProblem().toBuilder().removeParameters("k"));
  }

  private static Result evaluate(EvaluateRequest.Builder request) {
    return client.solvers.evaluate(request.build()).getResult();
  }

  private static void assertTables(Result result) {
    assertThat(result.getTablesList()).map(ResultTable::getName).containsExactly("nodes", "steps");
    assertThat(rows(result.getTables(0))).containsExactlyInAnyOrderElementsOf(NODES);
    assertThat(rows(result.getTables(1))).isEqualTo(STEPS);
  }

  private static List<String> rows(ResultTable table) {
    return table.getRowsList().stream().map(row -> String.join(" ", row.getCellsList())).toList();
  }
}
