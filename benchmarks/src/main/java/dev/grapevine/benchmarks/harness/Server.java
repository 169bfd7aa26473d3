package dev.grapevine.benchmarks.harness;

import com.google.common.io.MoreFiles;
import dev.grapevine.client.Endpoint;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.v1.EvaluateRequest;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Graph;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.SolveRequest;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.Stream;

/** A real server process on loopback, started by the launcher, with a data directory of its own. */
public final class Server implements AutoCloseable {
  private static final String LISTENING = "listening on ";
  private static final String SECRET = UUID.randomUUID().toString();

  private final Path dataDirectory;
  private final Process process;
  private final String address;
  private final GrapevineClient client;
  private final Map<Path, File> sent = new HashMap<>();
  private long lastSeed = new SplittableRandom().nextInt(1 << 30);

  Server(
      Path launcher,
      Path dataDirectory,
      String heap,
      List<String> options,
      Optional<String> token) {
    this.dataDirectory = dataDirectory;
    ProcessBuilder builder = new ProcessBuilder(launcher.toString(), "serve", "--port=0");
    builder.command().addAll(options);
    builder.environment().merge("JAVA_OPTS", "-Xmx" + heap, (given, own) -> given + " " + own);
    builder.environment().put("GRAPEVINE_DATA_DIR", dataDirectory.toString());
    Path log = dataDirectory.resolveSibling("server.log");
    Process started = Io.call(builder.redirectError(log.toFile())::start);
    Runtime.getRuntime().addShutdownHook(new Thread(started::destroyForcibly));
    process = started;
    address =
        process
            .inputReader()
            .lines()
            .filter(line -> line.startsWith(LISTENING))
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("the server did not start; see " + log))
            .substring(LISTENING.length());
    client =
        GrapevineClient.connect(
            token.map(Endpoint.of(address)::withToken).orElse(Endpoint.of(address)));
  }

  /** Starts a question about a graph file. */
  public Question ask(String family, Path graph) {
    return Question.of(this, family, Graph.newBuilder().setFile(send(graph)).build());
  }

  /** Starts a question about a stored graph. */
  public Question ask(String family, String storedGraph) {
    return Question.of(this, family, Graph.newBuilder().setName(storedGraph).build());
  }

  public String address() {
    return address;
  }

  /** The metrics of a server that was started with {@link Gauges#OPTION}. Ask only once. */
  public Gauges gauges() {
    String line = Io.call(process.inputReader()::readLine);
    return new Gauges(URI.create(line.substring(line.indexOf("http"))), pid());
  }

  /** The heap, collector and page options that the launcher chose. */
  public List<String> javaOptions() {
    return Stream.of(process.info().arguments().orElseThrow())
        .filter(option -> option.matches("-Xmx.*|-XX:(?!Shared).*"))
        .toList();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public long pid() {
    return process.pid();
  }

  public Path dataDirectory() {
    return dataDirectory;
  }

  public GrapevineClient client() {
    return client;
  }

  /** A connection of its own for a client that {@link Bench#sharedServer} named. */
  public GrapevineClient connect(String name) {
    return GrapevineClient.connect(Endpoint.of(address).withToken(tokenOf(name)));
  }

  /** Ends it as {@code kill -9} does, and leaves its data directory. */
  public void kill() {
    process.destroyForcibly().onExit().join();
    client.close();
  }

  static String tokenOf(String name) {
    return SECRET + name;
  }

  public File send(Path path) {
    return sent.computeIfAbsent(path, unused -> Io.call(() -> client.send(path)));
  }

  /** A random seed that no earlier solve has used. */
  public long freshSeed() {
    return ++lastSeed;
  }

  Outcome solve(SolveRequest request, long randomSeed) {
    SolveRequest.Builder seeded = request.toBuilder();
    seeded.getOptionsBuilder().setRandomSeed(randomSeed);
    LongArrayList arrivals = LongArrayList.of(System.nanoTime());
    Result result = client.solve(seeded.build(), answer -> arrivals.add(System.nanoTime()));
    return new Outcome(result, (arrivals.getLong(1) - arrivals.getLong(0)) / 1e9);
  }

  /** Every contender is scored on the same worlds, which no solve has seen. */
  Result evaluate(EvaluateRequest request) {
    return client.evaluate(request).getResult();
  }

  @Override
  public void close() {
    client.close();
    process.destroy();
    Io.call(
        () -> {
          process.waitFor();
          MoreFiles.deleteRecursively(dataDirectory);
          return true;
        });
  }
}
