package dev.grapevine.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientInterceptors;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.stub.MetadataUtils;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A server in a process of its own, on loopback, with its files under one folder. */
final class ServerProcess implements AutoCloseable {
  static final long BUDGET = 64 << 20;

  /** Files cannot grow past this, or twice this in some shells, which stands for a full disk. */
  static final int LARGEST_FILE = 16 << 20;

  final String address;
  final Process process;
  private final String metricsAddress;
  private final Path folder;
  private final List<ManagedChannel> channels = new ArrayList<>();

  /**
   * It uses TLS if the folder holds cert.pem and key.pem, and tokens if it holds a file of that
   * name.
   *
   * @param settings such as "queue=3"; {@link #main} has the names
   */
  ServerProcess(Path folder, String... settings) throws IOException {
    this.folder = folder;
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
                "-XX:TieredStopAtLevel=1"));
    Stream.of(settings).map(setting -> "-D" + setting).forEach(command::add);
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            ServerProcess.class.getName(),
            folder.toString()));
    process =
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
            .start();
    BufferedReader out = process.inputReader();
    address = out.readLine();
    metricsAddress = out.readLine();
    assertThat(address).as(log()).startsWith("127.0.0.1:");
  }

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    InetSocketAddress anyPort = ListenSettings.loopback(0).address();
    ServerSettings settings =
        PluginJars.settings(folder)
            .withMemoryBytes(Long.getLong("budget", BUDGET))
            .withThreads(2)
            .withQueueSize(Integer.getInteger("queue", 256));
    if (System.getProperty("backend") != null) {
      settings =
          settings.withBackend(
              new ServerSettings.Backend(
                  System.getProperty("backend"), folder.resolve("cluster").toString(), Map.of()));
    }
    if (Boolean.getBoolean("no-plugins")) {
      settings = ServerSettings.defaults().withDataDirectory(settings.dataDirectory());
    }
    GrapevineServer.Listening server =
        GrapevineServer.listen(
            settings,
            new ListenSettings(
                anyPort,
                Optional.of(
                        new ListenSettings.Tls(
                            folder.resolve("cert.pem"), folder.resolve("key.pem")))
                    .filter(tls -> Files.exists(tls.certificates())),
                tokens(folder),
                false,
                Optional.of(anyPort),
                Duration.ofSeconds(Long.getLong("drain", 2)),
                Duration.ofDays(1)),
            SharingSettings.defaults()
                .withCurrentTokens(() -> tokens(folder))
                .withMaxSolveTime(Duration.ofMillis(Long.getLong("solve-millis", 1_000_000)))
                .withUploadTimeout(Duration.ofSeconds(Long.getLong("upload-seconds", 1000)))
                .withClientJobs(Integer.getInteger("client-jobs", 64))
                .withClientBytes(Long.getLong("client-bytes", 1 << 30))
                .withDiskReserve(Long.getLong("reserve", 1)));
    Runtime.getRuntime().addShutdownHook(new Thread(server::close));
    System.out.println(server.address() + "\n" + server.metricsAddress().orElseThrow());
    // Ends with the test's process, however that ends.
    ProcessHandle.current().parent().orElseThrow().onExit().join();
    System.exit(1);
  }

  Client connect() {
    return new Client(channel(address, InsecureChannelCredentials.create()));
  }

  Client connect(String token) {
    return authorized(connect().channel, "Bearer " + token);
  }

  static Client authorized(Channel channel, String authorization) {
    Metadata headers = new Metadata();
    if (!authorization.isEmpty()) {
      headers.put(Client.key("authorization"), authorization);
    }
    return new Client(
        ClientInterceptors.intercept(channel, MetadataUtils.newAttachHeadersInterceptor(headers)));
  }

  ManagedChannel channel(String target, ChannelCredentials credentials) {
    ManagedChannel channel = Grpc.newChannelBuilder(target, credentials).build();
    channels.add(channel);
    return channel;
  }

  /** A metric by its name and labels, or NaN if there is none. */
  double metric(String name) throws IOException {
    try (InputStream in =
        URI.create("http://" + metricsAddress + "/metrics").toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(name + " "))
          .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
          .findFirst()
          .orElse(Double.NaN);
    }
  }

  /** What all the servers of this folder have logged. */
  String log() throws IOException {
    return Files.readString(folder.resolve("log"));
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

  private static List<String> tokens(Path folder) {
    try {
      return Files.exists(folder.resolve("tokens"))
          ? Files.readAllLines(folder.resolve("tokens"))
          : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
