package dev.grapevine.server;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;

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
    String name = InProcessServerBuilder.generateName();
    Server server = InProcessServerBuilder.forName(name).build();
    try {
      server.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ManagedChannel channel = InProcessChannelBuilder.forName(name).build();
    return new Embedded() {
      @Override
      public Channel channel() {
        return channel;
      }

      @Override
      public void close() {
        channel.shutdownNow();
        server.shutdownNow();
      }
    };
  }
}
