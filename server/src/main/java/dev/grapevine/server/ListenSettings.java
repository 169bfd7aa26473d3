package dev.grapevine.server;

import dev.grapevine.server.internal.clients.Tokens;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * How a server faces the network.
 *
 * @param address where to listen; port 0 picks a free one
 * @param tokens the bearer tokens that are accepted, each alone or after its client's name and a
 *     space; with none, every caller is
 * @param insecure whether to listen beyond loopback although TLS or tokens are lacking
 * @param metrics where to offer Prometheus metrics, over plain HTTP
 * @param drain how long running work may go on once the server is closed
 * @param keepJobs how long a job is kept after it ends
 */
public record ListenSettings(
    InetSocketAddress address,
    Optional<Tls> tls,
    List<String> tokens,
    boolean insecure,
    Optional<InetSocketAddress> metrics,
    Duration drain,
    Duration keepJobs) {

  /** PEM files: the chain with the server's own certificate first, and its PKCS #8 key. */
  public record Tls(Path certificates, Path privateKey) {}

  /**
   * Checks that the settings are safe.
   *
   * @throws IllegalArgumentException with the cause and the cure
   */
  public ListenSettings {
    tokens = List.copyOf(tokens);
    Tokens.parse(tokens);
    if (isBeyondLoopback(address) && !insecure && (tls.isEmpty() || tokens.isEmpty())) {
      throw new IllegalArgumentException(
          "listening on "
              + address.getHostString()
              + " needs both TLS (--tls-cert, --tls-key) and a token (--token-file or"
              + " GRAPEVINE_TOKEN), or else --insecure");
    }
    if (metrics.filter(ListenSettings::isBeyondLoopback).isPresent() && !insecure) {
      throw new IllegalArgumentException(
          "metrics have no TLS and no token, so offering them beyond loopback needs --insecure");
    }
  }

  /** Plain text on a loopback port, with no token and no metrics. */
  public static ListenSettings loopback(int port) {
    return new ListenSettings(
        new InetSocketAddress(InetAddress.getLoopbackAddress(), port),
        Optional.empty(),
        List.of(),
        false,
        Optional.empty(),
        Duration.ofSeconds(20),
        Duration.ofDays(7));
  }

  /** Leaves the tokens out. */
  @Override
  public String toString() {
    return "ListenSettings[" + address + ", " + tls + ", " + tokens.size() + " tokens]";
  }

  private static boolean isBeyondLoopback(InetSocketAddress address) {
    if (address.isUnresolved()) {
      throw new IllegalArgumentException("unknown host '" + address.getHostString() + "'");
    }
    return !address.getAddress().isLoopbackAddress();
  }
}
