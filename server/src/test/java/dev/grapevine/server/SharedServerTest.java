package dev.grapevine.server;

import static dev.grapevine.server.Client.assertRefused;
import static dev.grapevine.server.Requests.CLUB;
import static dev.grapevine.server.Requests.change;
import static dev.grapevine.server.Requests.club;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.ring;
import static dev.grapevine.server.Requests.solve;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.hash.Hashing;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.v1.File;
import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.HasFileRequest;
import dev.grapevine.v1.ListSolversRequest;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.SolveResponse;
import dev.grapevine.v1.StopReason;
import io.grpc.TlsChannelCredentials;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServiceResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** One real server process with TLS and tokens, and clients that behave badly. */
@Timeout(120)
@DisabledOnOs(OS.WINDOWS)
class SharedServerTest {
  private static final String TOKEN = "first-secret";

  @TempDir static Path folder;
  static ServerProcess server;
  static Client client;

  @BeforeAll
  static void start() throws Exception {
    SelfSigned.writeTo(folder);
    Files.write(folder.resolve("tokens"), List.of(TOKEN, "second-secret"));
    server = new ServerProcess(folder);
    client = connect(server.address, "Bearer " + TOKEN);
  }

  @AfterAll
  static void stop() throws IOException {
    server.close();
    assertThat(server.log())
        .doesNotContain("secret")
        .doesNotContain("ERROR")
        .doesNotContain("\tat ");
  }

  @Test
  void letsInOnlyTheRightTokensOverTls() throws IOException {
    for (String wrong : List.of("", "Bearer wrong-secret", "Bearer first-secre", "Bearer", TOKEN)) {
      Client stranger = connect(server.address, wrong);
      assertRefused("UNAUTHENTICATED UNAUTHENTICATED", () -> stranger.solve(solve(club(), "")));
      assertRefused("UNAUTHENTICATED UNAUTHENTICATED", () -> stranger.upload(new byte[1]));
      assertRefused("UNAUTHENTICATED UNAUTHENTICATED", stranger::allJobs);
    }
    assertThatThrownBy(server.connect()::stored).hasMessageStartingWith("UNAVAILABLE");

    assertThat(connect(server.address, "bearer second-secret").allJobs()).isEmpty();
    assertThat(server.log()).contains("method=ListJobs status=UNAUTHENTICATED");
  }

  @Test
  void answersHealthChecksAndReflection() throws Exception {
    var health = HealthGrpc.newBlockingStub(connect(server.address, "").channel);
    var reflection = ServerReflectionGrpc.newBlockingV2Stub(client.channel).serverReflectionInfo();
    reflection.write(ServerReflectionRequest.newBuilder().setListServices("").build());

    assertThat(health.check(HealthCheckRequest.getDefaultInstance()).getStatus())
        .isEqualTo(HealthCheckResponse.ServingStatus.SERVING);
    assertThat(reflection.read().getListServicesResponse().getServiceList())
        .extracting(ServiceResponse::getName)
        .contains("grapevine.v1.SolverService", "grapevine.v1.JobService");
    reflection.halfClose();
  }

  @Test
  void takesAnUploadAboveFourMebibytes() {
    byte[] bytes = ring(21);
    var ask =
        HasFileRequest.newBuilder().setSha256(Hashing.sha256().hashBytes(bytes).toString()).build();
    var files = FileServiceGrpc.newBlockingStub(client.channel);
    assertThat(bytes.length).isGreaterThan(4 << 20);
    assertThat(files.hasFile(ask).getPresent()).isFalse();

    File file = client.upload(bytes);

    assertThat(files.hasFile(ask).getPresent()).isTrue();
    assertThat(client.describe(graph(file), 0).getArcs()).isEqualTo(420_000);
  }

  @Test
  void aFullDiskRefusesTheFileAndKeepsNoPartOfIt() throws IOException {
    List<Path> before = Disk.list(folder.resolve("data/uploads"));

    assertRefused(
        "RESOURCE_EXHAUSTED DISK_FULL",
        () -> client.upload(new byte[2 * ServerProcess.LARGEST_FILE + 1]));

    assertThat(Disk.list(folder.resolve("data/uploads"))).isEqualTo(before);
    assertThat(client.describe(graph(client.upload(CLUB.getBytes(UTF_8))), 0).getArcs())
        .isEqualTo(5);
  }

  @Test
  void aClientThatVanishesStopsItsSolve() throws Exception {
    try (Relay relay = new Relay(server.address)) {
      connect(relay.address(), "Bearer " + TOKEN)
          .start(solve(club(), "wait", "gate", folder.resolve("vanish")))
          .next();
    }

    Client.eventually(() -> Files.exists(folder.resolve("vanish.ended")));
    Client.eventually(() -> server.log().contains("method=Solve status=CANCELLED"));
  }

  @Test
  void aDeadlineStopsTheSolve() throws Exception {
    client.solve(solve(club(), ""));
    var call =
        client
            .solvers
            .withDeadlineAfter(1, TimeUnit.SECONDS)
            .solve(solve(club(), "wait", "gate", folder.resolve("deadline")));

    assertThatThrownBy(() -> call.forEachRemaining(update -> {}))
        .hasMessageStartingWith("DEADLINE_EXCEEDED");
    Client.eventually(() -> server.metric("grapevine_requests_running") == 0);
  }

  @Test
  void aClientThatNeverReadsHoldsNothingUpAndStillGetsItsResult() throws Exception {
    // All the updates together are three times the server's heap.
    Client.Call call =
        client.start(solve(club(), "flood", "k", 5000, "gate", folder.resolve("flood")));

    Client.eventually(() -> Files.exists(folder.resolve("flood.ended")));

    assertThat(client.solve(solve(club(), "")).getSelectionCount()).isOne();
    List<SolveResponse> updates = new ArrayList<>();
    call.updates().forEachRemaining(updates::add);
    assertThat(updates).hasSizeLessThan(200);
    assertThat(updates.get(updates.size() - 1).getResult().getStopReason())
        .isEqualTo(StopReason.STOP_REASON_COMPLETED);
  }

  @Test
  void aGraphIsEvictedOnlyOnceNoSolveUsesIt() throws Exception {
    Graph held = graph(client.upload(ring(2)));
    Graph.Builder other = graph(client.upload(ring(20))).toBuilder().setProbability("uniform:0,1");
    Runnable crowdOut =
        () -> LongStream.range(0, 25).forEach(seed -> client.describe(other.build(), seed));
    Client.Call using = client.start(solve(held, "wait", "gate", folder.resolve("held")));
    double identity = using.next().getMetricsOrThrow("graph");

    crowdOut.run();

    assertThat(identityOf(held)).as("the same copy").isEqualTo(identity);
    assertThat(server.metric("grapevine_memory_used_bytes"))
        .isBetween(ServerProcess.BUDGET * 0.8, ServerProcess.BUDGET * 1.0);
    Files.createFile(folder.resolve("held"));
    assertThat(using.last().getStopReason()).isEqualTo(StopReason.STOP_REASON_COMPLETED);
    crowdOut.run();
    assertThat(identityOf(held)).as("a copy loaded anew").isNotEqualTo(identity);
  }

  @Test
  void aRefusalOfHugeTextStillReachesTheClient() {
    String huge = "語\n".repeat(100_000);

    assertThatThrownBy(() -> client.solve(solve(club(), "", huge, 1)))
        .hasMessageStartingWith("INVALID_ARGUMENT: toy has no parameter '語?語?");
  }

  @Test
  void countsAndLogsEachCallOnce() throws Exception {
    client.solvers.listSolvers(ListSolversRequest.getDefaultInstance());

    assertThat(server.metric("grapevine_calls_seconds_count{method=\"ListSolvers\",status=\"OK\"}"))
        .isOne();
    assertThat(server.log()).containsOnlyOnce("method=ListSolvers status=OK");
    Client.eventually(() -> server.metric("grapevine_memory_requests_bytes") == 0);
  }

  private static double identityOf(Graph graph) {
    SolveRequest brief =
        change(
            solve(graph, "wait", "gate", folder.resolve("brief")),
            request -> request.getOptionsBuilder().getTimeLimitBuilder().setNanos(1));
    return client.solve(brief).getMetricsOrThrow("graph");
  }

  private static Client connect(String address, String authorization) throws IOException {
    var tls = TlsChannelCredentials.newBuilder().trustManager(folder.resolve("cert.pem").toFile());
    return ServerProcess.authorized(server.channel(address, tls.build()), authorization);
  }
}
