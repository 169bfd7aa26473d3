package dev.grapevine.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A server in a process of its own, on loopback, with its files under one folder. */
final class ServerProcess implements AutoCloseable {
  static final long BUDGET = 64 << 20;

  /** Files cannot grow past this, or twice this in some shells, which stands for a full disk. */
  static final int LARGEST_FILE = 16 << 20;

  final String address;
  final String metricsAddress;
  final Process process;
  private final List<ManagedChannel> channels = new ArrayList<>();

  /** It uses TLS if the folder holds cert.pem and key.pem. */
  ServerProcess(Path folder, String... tokens) throws IOException {
    PluginJars.settings(folder);
    List<String> command =
        new ArrayList<>(
            List.of(
                "sh",
                "-c",
                "ulimit -f " + LARGEST_FILE / 512 + " && exec \"$@\"",
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx160m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                ServerProcess.class.getName(),
                folder.toString()));
    command.addAll(List.of(tokens));
    process =
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
            .start();
    BufferedReader out = process.inputReader();
    address = out.readLine();
    metricsAddress = out.readLine();
    assertThat(address).as(Files.readString(folder.resolve("log"))).startsWith("127.0.0.1:");
  }

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    InetSocketAddress anyPort = ListenSettings.loopback(0).address();
    GrapevineServer.Listening server =
        GrapevineServer.listen(
            PluginJars.settings(folder).withMemoryBytes(BUDGET),
            new ListenSettings(
                anyPort,
                Optional.of(
                        new ListenSettings.Tls(
                            folder.resolve("cert.pem"), folder.resolve("key.pem")))
                    .filter(tls -> Files.exists(tls.certificates())),
                List.of(arguments).subList(1, arguments.length),
                false,
                Optional.of(anyPort).filter(unused -> arguments.length > 1),
                Duration.ofSeconds(2),
                Duration.ofDays(1)));
    Runtime.getRuntime().addShutdownHook(new Thread(server::close));
    System.out.println(server.address() + "\n" + server.metricsAddress().orElse(""));
    // Ends with the test's process, however that ends.
    ProcessHandle.current().parent().orElseThrow().onExit().join();
    System.exit(1);
  }

  Client connect() {
    return new Client(channel(address, InsecureChannelCredentials.create()));
  }

  ManagedChannel channel(String target, ChannelCredentials credentials) {
    ManagedChannel channel = Grpc.newChannelBuilder(target, credentials).build();
    channels.add(channel);
    return channel;
  }

  /** As {@code kill -9} does. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
    channels.forEach(ManagedChannel::shutdownNow);
  }
}
