package dev.grapevine.server;

import dev.grapevine.server.internal.EmbeddedServer;
import dev.grapevine.server.internal.network.ListeningServer;
import io.grpc.Channel;
import java.io.IOException;
import java.util.Optional;

/** The one way to start a server. */
public final class GrapevineServer {
  private GrapevineServer() {}

  /** A server that only this process can call. */
  public interface Embedded extends AutoCloseable {
    /** Reaches every service of {@code grapevine.v1}. */
    Channel channel();

    /** Cancels what still runs, and removes the uploaded files. */
    @Override
    void close();
  }

  /** A server on a port. */
  public interface Listening extends AutoCloseable {
    /** Where it listens, as HOST:PORT. */
    String address();

    /** Where it offers metrics, if it does. */
    Optional<String> metricsAddress();

    /** Waits until another thread has closed it. */
    void awaitTermination() throws InterruptedException;

    /**
     * Drains: it takes no more calls, lets running work go on for a while, then ends solves with
     * their best answers and leaves unfinished jobs to the next server.
     */
    @Override
    void close();
  }

  /**
   * Starts a server that logs to standard error, and runs the jobs of its data directory.
   *
   * @throws IOException if a port or the data directory cannot be had
   * @throws IllegalArgumentException if the TLS files cannot be used
   */
  public static Listening listen(ServerSettings settings, ListenSettings listen)
      throws IOException {
    return listen(settings, listen, SharingSettings.defaults());
  }

  /** Starts a server as above, with other limits on its clients. */
  public static Listening listen(
      ServerSettings settings, ListenSettings listen, SharingSettings sharing) throws IOException {
    System.getProperties()
        .putIfAbsent("logback.configurationFile", "dev/grapevine/server/logback.xml");
    return ListeningServer.start(settings, listen, sharing);
  }

  /** Starts a server in this process. It opens no port, logs nothing and runs no stored job. */
  public static Embedded embedded(ServerSettings settings) {
    return new EmbeddedServer(settings);
  }
}
