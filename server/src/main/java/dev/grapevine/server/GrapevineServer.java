package dev.grapevine.server;

import dev.grapevine.server.internal.EmbeddedServer;
import io.grpc.Channel;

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

  /** Starts a server in this process. It opens no port, logs nothing and runs no stored job. */
  public static Embedded embedded(ServerSettings settings) {
    return new EmbeddedServer(settings);
  }
}
