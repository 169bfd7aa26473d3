package dev.grapevine.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.grapevine.v1.ErrorReason;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import dev.grapevine.v1.StopReason;
import io.grpc.Status;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GrapevineClientTest {
  private static final SolveRequest ANY = SolveRequest.getDefaultInstance();

  @TempDir Path folder;
  private FakeServer server;
  private GrapevineClient client;

  @BeforeEach
  void connect() throws IOException {
    server = new FakeServer();
    client = GrapevineClient.connect(Endpoint.of(server.address()).withToken("secret"));
  }

  @AfterEach
  void close() throws InterruptedException {
    client.close();
    server.close();
  }

  @Test
  void uploadsALargeFileOnceAndAgainWhenItHasExpired() throws IOException {
    byte[] content = new byte[(5 << 20) + 17];
    new Random(1).nextBytes(content);
    Path path = Files.write(folder.resolve("graph"), content);

    File file = client.send(path);
    assertThat(client.send(path)).isEqualTo(file);
    assertThat(server.uploads).hasValue(1);
    assertThat(server.files.get(file.getSha256())).isEqualTo(ByteString.copyFrom(content));

    server.files.clear();
    SolveRequest.Builder request = SolveRequest.newBuilder();
    request.getProblemBuilder().getGraphBuilder().setFile(file);
    assertThat(client.solve(request.build(), answer -> true))
        .isEqualTo(FakeServer.answer().build());
    assertThat(server.uploads).hasValue(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 128 << 10, (128 << 10) + 1, 1 << 20})
  void sendsEveryByteOfAStream(int size) throws IOException {
    byte[] content = new byte[size];
    new Random(size).nextBytes(content);
    File file = client.send("pipe", new ByteArrayInputStream(content));
    assertThat(file.hasContent() ? file.getContent() : server.files.get(file.getSha256()))
        .isEqualTo(ByteString.copyFrom(content));
  }

  @Test
  void takesAResultAboveFourMebibytes() {
    server.script = request -> FakeServer.answer().addNotes("x".repeat(5 << 20)).build();
    assertThat(client.solve(ANY, answer -> true).getNotes(0)).hasSize(5 << 20);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void stoppingEarlyKeepsTheAnswerAndCancelsTheCall(boolean byInterrupt)
      throws InterruptedException {
    server.script = request -> FakeServer.answer().clearStopReason().build();
    Result result =
        client.solve(
            ANY,
            answer -> {
              if (byInterrupt) {
                Thread.currentThread().interrupt();
              }
              return byInterrupt;
            });

    assertThat(Thread.interrupted()).isEqualTo(byInterrupt);
    assertThat(result)
        .isEqualTo(FakeServer.answer().setStopReason(StopReason.STOP_REASON_CANCELLED).build());
    assertThat(server.cancelled.await(20, TimeUnit.SECONDS)).isTrue();
  }

  @Test
  void aRefusalKeepsItsReasonAndField() {
    server.script =
        request -> {
          throw FakeServer.refusal(Status.INVALID_ARGUMENT, "INFEASIBLE", "too few");
        };
    assertThatThrownBy(() -> client.solve(ANY, answer -> true))
        .hasMessage("too few")
        .isInstanceOfSatisfying(
            GrapevineException.class,
            e ->
                assertThat(new Object[] {e.code(), e.reason(), e.field()})
                    .containsExactly(
                        Status.Code.INVALID_ARGUMENT, ErrorReason.ERROR_REASON_INFEASIBLE, "k"));
  }

  @Test
  void sendsItsTokenButNeverInTheClearBeyondThisMachine() {
    client.listSolvers();
    assertThat(server.tokens).containsExactly("Bearer secret");

    // An endpoint is only a description: nothing here connects.
    Endpoint elsewhere = Endpoint.of("server.invalid:1");
    assertThatThrownBy(() -> elsewhere.withToken("secret")).hasMessageContaining("only over TLS");
    assertThat(elsewhere.withTls().withToken("secret")).hasToString("server.invalid:1");
    assertThatThrownBy(() -> elsewhere.withTls().withToken("a\r\nb"))
        .hasMessageContaining("printable");
  }
}
