package dev.grapevine.server;

import static dev.grapevine.server.Requests.file;
import static dev.grapevine.server.Requests.graph;
import static dev.grapevine.server.Requests.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Certificates, against a real server process. */
@Timeout(200)
@DisabledOnOs(OS.WINDOWS)
class TlsTest {
  @TempDir Path folder;
  @TempDir Path next;

  @BeforeEach
  void makeCertificates() throws Exception {
    SelfSigned.writeTo(folder);
    SelfSigned.writeTo(next);
  }

  @Test
  void aKeyOfAnotherCertificateIsRefusedAtTheStart() throws IOException {
    install("key.pem");

    assertThatThrownBy(() -> new ServerProcess(folder))
        .hasMessageContaining("does not match the first certificate");
  }

  @Test
  void aNewCertificateCountsOnceItsKeyHasComeToo() throws Exception {
    Path old = Files.copy(folder.resolve("cert.pem"), next.resolve("old.pem"));
    try (ServerProcess server = new ServerProcess(folder)) {
      Client connected = trusting(server, old);
      assertThat(connected.allJobs()).isEmpty();

      install("cert.pem");
      Client.eventually(() -> server.log().contains("cannot reload the TLS certificate"));
      assertThat(trusting(server, old).allJobs()).isEmpty();
      install("key.pem");
      Client.eventually(() -> server.log().contains("reloaded the TLS certificate"));

      assertThat(trusting(server, next.resolve("cert.pem")).allJobs()).isEmpty();
      assertThatThrownBy(trusting(server, old)::allJobs).hasMessageStartingWith("UNAVAILABLE");
      assertThat(connected.allJobs()).isEmpty();
    }
  }

  @Test
  void whatGrpcLogsHasTheServersOwnForm() throws Exception {
    try (ServerProcess server = new ServerProcess(folder)) {
      Client client = trusting(server, folder.resolve("cert.pem"));

      assertThatThrownBy(() -> client.solve(solve(graph(file("huge", "x".repeat(5 << 20))), "")))
          .isInstanceOf(StatusRuntimeException.class);

      Client.eventually(() -> server.log().contains("exceeds maximum size"));
      assertThat(server.log())
          .containsPattern("Z WARN  Exception processing message")
          .doesNotContain("WARNING:");
    }
  }

  private void install(String file) throws IOException {
    Files.copy(next.resolve(file), folder.resolve(file), StandardCopyOption.REPLACE_EXISTING);
  }

  private static Client trusting(ServerProcess server, Path certificate) throws IOException {
    var tls = TlsChannelCredentials.newBuilder().trustManager(certificate.toFile());
    return new Client(server.channel(server.address, tls.build()));
  }
}
