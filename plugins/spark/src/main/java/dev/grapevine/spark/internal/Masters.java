package dev.grapevine.spark.internal;

import dev.grapevine.engine.host.SampleBackend;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What a master URL says. Spark itself tries a dead standalone master for a minute. */
public final class Masters {
  private static final String STANDALONE = "spark://";
  private static final int CONNECT_MILLIS = 2000;

  private Masters() {}

  /** Whether tasks run in the server's own process. */
  public static boolean isInProcess(String url) {
    return url.equals("local") || url.startsWith("local[");
  }

  /** Whether the whole cluster is on this machine, so that the driver need not listen beyond it. */
  public static boolean isLoopback(String url) {
    if (!url.startsWith(STANDALONE)) {
      return url.startsWith("local");
    }
    return addresses(url).stream()
        .allMatch(address -> !address.isUnresolved() && address.getAddress().isLoopbackAddress());
  }

  /** What to add to the message when Spark cannot start on this URL. */
  public static String advice(String url) {
    if (url.equals("yarn") || url.startsWith("k8s://")) {
      return "; this cluster manager needs spark.home set to a Spark installation that has it";
    }
    return url.startsWith(STANDALONE) || url.startsWith("local")
        ? ""
        : "; write spark://HOST:7077, local[N], yarn or k8s://URL";
  }

  /**
   * Checks that one of a standalone cluster's masters takes connections. Other URLs pass.
   *
   * @throws SampleBackend.UnavailableException if none does
   */
  public static void requireListening(String url) {
    if (!url.startsWith(STANDALONE)) {
      return;
    }
    IOException last = null;
    for (InetSocketAddress address : addresses(url)) {
      try (Socket socket = new Socket()) {
        socket.connect(address, CONNECT_MILLIS);
        return;
      } catch (IOException e) {
        last = e;
      }
    }
    String why =
        last instanceof UnknownHostException
            ? "unknown host"
            : Objects.requireNonNull(last).getMessage();
    throw new SampleBackend.UnavailableException(
        "cannot reach the Spark master " + url + " (" + why + "); start it, or correct --spark",
        last);
  }

  // Spark too connects to the first address of a name.
  @SuppressWarnings("AddressSelection")
  private static List<InetSocketAddress> addresses(String url) {
    List<InetSocketAddress> addresses = new ArrayList<>();
    try {
      for (String master : url.substring(STANDALONE.length()).split(",", -1)) {
        URI uri = new URI(STANDALONE + master);
        addresses.add(new InetSocketAddress(uri.getHost(), uri.getPort()));
      }
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw new SampleBackend.UnavailableException(
          "'" + url + "' is no master URL; write it as spark://HOST:7077", e);
    }
    return addresses;
  }
}
