package dev.grapevine.cli.serve;

import dev.grapevine.cli.session.TokenFile;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.server.ListenSettings;
import dev.grapevine.server.SharingSettings;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a server listens, whom it lets in, and how it stops. */
final class NetworkOptions {
  private static final String LOOPBACK = "127.0.0.1";

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "Where to listen. Default: 127.0.0.1.")
  String host = LOOPBACK;

  @Option(names = "--port", paramLabel = "N", description = "0 picks a free one. Default: 50051.")
  int port = 50051;

  @Option(names = "--tls-cert", paramLabel = "FILE", description = "The certificate chain, as PEM.")
  @Nullable Path certificates;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key, as PEM.")
  @Nullable Path privateKey;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "The bearer tokens to accept, besides that of GRAPEVINE_TOKEN. A line is TOKEN, or NAME TOKEN"
              + " for a client that sees only its own jobs and graphs. Changes count at once.")
  @Nullable Path tokenFile;

  @Option(
      names = "--insecure",
      description = "Listen beyond loopback even without both TLS and a token.")
  boolean insecure;

  @Option(names = "--metrics-port", paramLabel = "N", description = "Offer Prometheus metrics.")
  @Nullable Integer metricsPort;

  @Option(
      names = "--metrics-host",
      paramLabel = "HOST",
      description = "Where to offer them. Default: 127.0.0.1.")
  String metricsHost = LOOPBACK;

  @Option(
      names = "--drain",
      paramLabel = "TIME",
      description = "How long running work may go on after SIGTERM. Default: 20s.")
  @Nullable Duration drain;

  @Option(
      names = "--keep-jobs",
      paramLabel = "TIME",
      description = "How long a job is kept after it ends. Default: 168h, a week.")
  @Nullable Duration keepJobs;

  ListenSettings settings(Optional<String> tokenOfEnvironment) {
    ListenSettings defaults = ListenSettings.loopback(0);
    return new ListenSettings(
        address(host, port, "--port"),
        tls(),
        Stream.concat(tokenOfEnvironment.stream(), tokensOfFile().stream()).toList(),
        insecure,
        Optional.ofNullable(metricsPort).map(at -> address(metricsHost, at, "--metrics-port")),
        Objects.requireNonNullElse(drain, defaults.drain()),
        Objects.requireNonNullElse(keepJobs, defaults.keepJobs()));
  }

  /**
   * Has the server read the file again as it changes, unless it is a pipe, which reads only once.
   */
  SharingSettings withReloading(SharingSettings sharing, Optional<String> tokenOfEnvironment) {
    Path file = tokenFile;
    return file == null || !Files.isRegularFile(file)
        ? sharing
        : sharing.withCurrentTokens(
            () ->
                Stream.concat(tokenOfEnvironment.stream(), TokenFile.entries(file).stream())
                    .toList());
  }

  private static InetSocketAddress address(String host, int port, String option) {
    if (port < 0 || port > 65_535) {
      throw CommandException.badInput(option + " must be from 0 to 65535, not " + port);
    }
    return new InetSocketAddress(host, port);
  }

  private Optional<ListenSettings.Tls> tls() {
    if (certificates != null && privateKey != null) {
      return Optional.of(new ListenSettings.Tls(certificates, privateKey));
    }
    if (certificates != null || privateKey != null) {
      throw CommandException.badInput("TLS needs both --tls-cert and --tls-key");
    }
    return Optional.empty();
  }

  private List<String> tokensOfFile() {
    return tokenFile == null ? List.of() : TokenFile.read(tokenFile);
  }
}
