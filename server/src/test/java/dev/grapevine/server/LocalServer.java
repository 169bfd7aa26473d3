package dev.grapevine.server;

import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** A listening server in the test's own process, with a client on a real socket. */
final class LocalServer implements AutoCloseable {
  final Client client;
  private final GrapevineServer.Listening server;
  private final ManagedChannel channel;

  LocalServer(ServerSettings settings) throws IOException {
    this(settings, Duration.ofDays(1_000_000));
  }

  LocalServer(ServerSettings settings, Duration keepJobs) throws IOException {
    server =
        GrapevineServer.listen(
            settings,
            new ListenSettings(
                ListenSettings.loopback(0).address(),
                Optional.empty(),
                List.of(),
                false,
                Optional.empty(),
                Duration.ZERO,
                keepJobs));
    channel = Grpc.newChannelBuilder(server.address(), InsecureChannelCredentials.create()).build();
    client = new Client(channel);
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.close();
  }
}
