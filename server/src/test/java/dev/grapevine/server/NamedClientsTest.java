package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.CLUB;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.file;
import static dev.grapevine.server.Requests.gated;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.named;
import static dev.grapevine.server.Requests.ring;
import static dev.grapevine.server.Requests.solve;
import static dev.grapevine.server.Requests.table;
import static dev.grapevine.v1.JobState.JOB_STATE_CANCELLED;
import static dev.grapevine.v1.JobState.JOB_STATE_SUCCEEDED;
import static dev.grapevine.v1.StopReason.STOP_REASON_COMPLETED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.File;
import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.GraphServiceGrpc;
import dev.grapevine.v1.HasFileRequest;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.JobServiceGrpc;
import dev.grapevine.v1.ListArcsRequest;
import dev.grapevine.v1.ReadGraphRequest;
import dev.grapevine.v1.ReadJobResultRequest;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SolverServiceGrpc;
import dev.grapevine.v1.StoredGraph;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.MethodDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A real server process with the clients ana and bo, and a token with no name. */
@Timeout(200)
@DisabledOnOs(OS.WINDOWS)
class NamedClientsTest {
  @TempDir Path folder;
  private ServerProcess server;
  private Client ana;
  private Client bo;
  private Client admin;

  @AfterEach
  void stop() throws IOException {
    server.close();
    assertThat(server.log()).doesNotContain("secret");
  }

  /** Each answer to bo is the one that he gets for something that never was. */
  @Test
  void noCallReachesWhatIsAnothers() throws Exception {
    start();
    File file = ana.upload(CLUB.getBytes(UTF_8));
    ana.store("club", graph(file), false);
    String ended = ana.awaitJob(ana.submit(solve(named("club"), ""), "first")).getId();
    String running = ana.submit(gated("wait", folder.resolve("never")), "");
    ana.awaitFirstAnswer(running);
    List<Job> before = ana.allJobs();

    for (int restarts = 0; restarts < 2; restarts++) {
      Set<String> tried = new HashSet<>();
      Client spy = new Client(ClientInterceptors.intercept(bo.channel, recordInto(tried)));
      for (String id : List.of(ended, running)) {
        var page = ReadJobResultRequest.newBuilder().setId(id).build();
        List<Runnable> calls =
            List.of(
                () -> spy.job(id),
                () -> spy.awaitJob(id),
                () -> spy.cancel(id),
                () -> spy.retry(id),
                () -> spy.deleteJob(id),
                () -> spy.jobs.readJobResult(page));
        calls.forEach(call -> assertRefused("NOT_FOUND JOB_NOT_FOUND id", call));
      }
      for (String name : List.of("club", "ana:club", "@ana/club", "../@ana/club")) {
        uses(spy, named(name))
            .forEach(
                call ->
                    assertRefused("NOT_FOUND GRAPH_NOT_FOUND graph", call)
                        .endsWith("none has been imported"));
        assertRefused("NOT_FOUND GRAPH_NOT_FOUND graph", () -> spy.delete(name));
      }
      uses(spy, graph(file)).forEach(call -> assertRefused("NOT_FOUND FILE_NOT_FOUND", call));
      assertRefused(
          "NOT_FOUND FILE_NOT_FOUND", () -> spy.solve(solve(club(), "", "weights", table(file))));
      var lookup = ReadGraphRequest.newBuilder().setGraph(club());
      lookup.addLookupsBuilder().setFile(file);
      assertRefused("NOT_FOUND FILE_NOT_FOUND", () -> spy.graphs.readGraph(lookup.build()));
      assertRefused("NOT_FOUND FILE_NOT_FOUND", () -> spy.store("copy", graph(file), false));
      assertRefused(
          "INVALID_ARGUMENT INVALID_PARAMETER name", () -> spy.store("ana:club", club(), true));
      var has = HasFileRequest.newBuilder().setSha256(file.getSha256()).build();
      assertThat(FileServiceGrpc.newBlockingStub(spy.channel).hasFile(has).getPresent()).isFalse();
      assertThat(spy.stored()).isEmpty();
      assertThat(spy.allJobs()).isEmpty();
      // These two name nothing that a client owns. A new call must join this test.
      tried.addAll(List.of("ListSolvers", "UploadFile"));
      assertThat(tried).containsExactlyInAnyOrderElementsOf(allMethods());
      if (restarts == 0) {
        server.close();
        start();
      }
    }

    assertThat(bo.submit(solve(club(), "sample"), "first"))
        .as("the same request id")
        .isNotEqualTo(ended);
    bo.store("club", graph(file("mine.txt", "x y")), true);
    assertThat(ana.describe(named("club"), 0).getArcs()).isEqualTo(5);
    ana.awaitFirstAnswer(running);
    assertThat(ana.allJobs()).isEqualTo(before);
  }

  @Test
  void aTokenWithNoNameReachesEverythingAndItsGraphsAreShared() throws Exception {
    start();
    admin.store("shared", club(), false);
    ana.store("club", club(), false);
    String id = ana.submit(solve(named("shared"), "wait", "gate", folder.resolve("never")), "");

    assertThat(ana.stored())
        .extracting(StoredGraph::getName, StoredGraph::getOwner)
        .containsExactly(tuple("club", "ana"), tuple("shared", ""));
    assertRefused("PERMISSION_DENIED PERMISSION_DENIED name", () -> ana.delete("shared"));
    assertRefused(
        "PERMISSION_DENIED PERMISSION_DENIED name", () -> ana.store("shared", club(), true));
    assertRefused("ALREADY_EXISTS ALREADY_EXISTS name", () -> ana.store("shared", club(), false));
    assertRefused("NOT_FOUND GRAPH_NOT_FOUND graph", () -> admin.delete("club"))
        .contains("ana:club");
    assertThat(admin.stored())
        .extracting(StoredGraph::getName)
        .containsExactly("ana:club", "shared");
    assertThat(admin.store("ana:club", graph(file("new.txt", "x y")), true).getOwner())
        .isEqualTo("ana");
    assertThat(ana.describe(named("club"), 0).getArcs()).isOne();
    admin.delete("ana:club");
    assertThat(admin.cancel(id))
        .extracting(
            Job::getOwner,
            Job::getGraph,
            Job::getAlgorithm,
            Job::getState,
            job -> job.getParametersMap().get("k"))
        .containsExactly("ana", "shared", "wait", JOB_STATE_CANCELLED, "1");
    assertThat(server.log())
        .containsPattern(
            "job="
                + id
                + " client=ana family=toy algorithm=wait graph='shared' asks='toy gate=.* k=1' state=CANCELLED")
        .containsPattern("method=DeleteGraph status=PERMISSION_DENIED .* client=ana name='shared'");
  }

  @Test
  void anErrorNamesOnlyTheCallersOwnFile() throws Exception {
    start();
    String text = "from,to,weight,cost\na,b,3,1\nb,c,4,\n";
    ana.describe(graph(file("merger-plans.csv", text)), 0);
    Graph same = graph(file("mine.csv", text));

    for (Runnable wrong :
        List.<Runnable>of(
            () -> bo.describe(same.toBuilder().setProbability("file").build(), 0),
            () -> bo.solve(solve(same, "", "cost", "cost")))) {
      assertThatThrownBy(wrong::run)
          .hasMessageContaining("mine.csv")
          .hasMessageNotContaining("merger");
    }
  }

  @Test
  void oneClientCannotFillAQueueOrShutOutAnothersJobs() throws Exception {
    start("queue=20", "client-jobs=3");
    SolveRequest endless = gated("wait", folder.resolve("never"));
    Stream.generate(() -> ana.submit(endless, "")).limit(3).toList();
    List<Client.Call> flood = Stream.generate(() -> ana.start(endless)).limit(40).toList();

    assertRefused("RESOURCE_EXHAUSTED QUOTA_EXCEEDED", () -> ana.submit(endless, ""))
        .contains("--client-jobs");
    Client.eventually(() -> server.log().contains("reason=QUEUE_FULL"));
    assertThat(bo.awaitJob(bo.submit(solve(club(), ""), "")).getState())
        .isEqualTo(JOB_STATE_SUCCEEDED);
    assertThat(Stream.generate(() -> bo.start(solve(club(), ""))).limit(5).toList())
        .map(call -> call.last().getStopReason())
        .containsOnly(STOP_REASON_COMPLETED);
    assertThat(server.metric("grapevine_requests_queued")).isLessThan(flood.size() / 3.0);
  }

  @Test
  void oneClientsLargeRequestsLeaveTheBudgetToOthers() throws Exception {
    start();
    SolveRequest large =
        gated(
            "wait",
            folder.resolve("never"),
            "weights",
            table(file("w.csv", "ada,1" + "\n".repeat(100_000))));

    Stream.generate(() -> ana.start(large)).limit(60).toList();

    Client.eventually(() -> server.log().contains("reason=QUEUE_FULL"));
    assertThat(bo.solve(gated("hold", folder, "k", 30)).getStopReason())
        .isEqualTo(STOP_REASON_COMPLETED);
  }

  @Test
  void graphsJobsAndUploadsShareOneLimit() throws Exception {
    int limit = 3 << 20;
    start("client-bytes=" + limit);
    String full = "RESOURCE_EXHAUSTED QUOTA_EXCEEDED";
    assertRefused(full, () -> ana.upload(new byte[limit + 1]));
    for (int size = 0; size < 4; size++) {
      ana.upload(new byte[(1 << 20) + size]);
    }
    assertThat(server.metric("grapevine_uploads_bytes"))
        .as("her oldest made room")
        .isBetween(2.0 * (1 << 20), 1.0 * limit);

    // Its text is 1.5 MB, and it is stored in 1.4 MB.
    bo.store("first", graph(bo.upload(ring(7))), false);
    bo.store("first", graph(bo.upload(ring(7))), true);
    String id = bo.submit(solve(named("first"), "throw"), "");
    bo.awaitJob(id);
    bo.delete("first");

    // The failed job still holds the graph.
    bo.store("second", graph(bo.upload(ring(7))), false);
    assertRefused(full, () -> bo.upload(ring(7))).contains("--client-storage");
    bo.deleteJob(id);
    bo.store("third", graph(bo.upload(ring(7))), false);
    admin.upload(new byte[limit + 1]);
  }

  @Test
  void tokensChangeWithoutARestartAndABadFileChangesNothing() throws Exception {
    start();
    String id = ana.submit(solve(club(), ""), "");
    Client renewed = server.connect("new-secret");

    Files.write(folder.resolve("tokens"), List.of("Ana\tnew-secret"));
    Client.eventually(() -> server.log().contains("reloaded the tokens"));
    assertThat(renewed.allJobs()).extracting(Job::getId).containsExactly(id);
    assertRefused("UNAUTHENTICATED UNAUTHENTICATED", ana::allJobs);

    Files.write(folder.resolve("tokens"), List.of("ana same-secret", "bo same-secret"));
    Client.eventually(() -> server.log().contains("one token is listed for two clients"));
    assertThat(renewed.allJobs()).hasSize(1);

    Files.write(folder.resolve("tokens"), List.of("ana"));
    Client.eventually(() -> server.log().contains("a name without its token"));
    assertRefused("UNAUTHENTICATED UNAUTHENTICATED", server.connect("ana")::allJobs);

    Files.writeString(folder.resolve("log"), "");
    Files.write(folder.resolve("tokens"), List.of());
    Client.eventually(() -> server.log().contains("reloaded the tokens"));
    assertRefused("UNAUTHENTICATED UNAUTHENTICATED", renewed::allJobs);
    assertRefused("UNAUTHENTICATED UNAUTHENTICATED", server.connect()::allJobs);
  }

  private void start(String... settings) throws IOException {
    Files.write(folder.resolve("tokens"), List.of("ana a-secret", "bo b-secret", "own-secret"));
    server = new ServerProcess(folder, settings);
    ana = server.connect("a-secret");
    bo = server.connect("b-secret");
    admin = server.connect("own-secret");
  }

  /** Every call that takes a graph to work on. */
  private static List<Runnable> uses(Client client, Graph graph) {
    var evaluation = EvaluateRequest.newBuilder().setProblem(solve(graph, "").getProblem()).build();
    return List.of(
        () -> client.solve(solve(graph, "")),
        () -> client.solvers.evaluate(evaluation),
        () -> client.submit(solve(graph, ""), ""),
        () -> client.describe(graph, 0),
        () -> client.graphs.listArcs(ListArcsRequest.newBuilder().setGraph(graph).build()),
        () -> client.graphs.readGraph(ReadGraphRequest.newBuilder().setGraph(graph).build()));
  }

  private static List<String> allMethods() {
    return Stream.of(
            SolverServiceGrpc.getServiceDescriptor(),
            GraphServiceGrpc.getServiceDescriptor(),
            FileServiceGrpc.getServiceDescriptor(),
            JobServiceGrpc.getServiceDescriptor())
        .flatMap(service -> service.getMethods().stream())
        .map(MethodDescriptor::getBareMethodName)
        .toList();
  }

  private static ClientInterceptor recordInto(Set<String> methods) {
    return new ClientInterceptor() {
      @Override
      public <Q, A> ClientCall<Q, A> interceptCall(
          MethodDescriptor<Q, A> method, CallOptions options, Channel next) {
        methods.add(method.getBareMethodName());
        return next.newCall(method, options);
      }
    };
  }
}
