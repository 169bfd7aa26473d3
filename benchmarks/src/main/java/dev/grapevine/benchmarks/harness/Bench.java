package dev.grapevine.benchmarks.harness;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** What every suite gets: the data, the peers, and ways to make graphs and start programs. */
public final class Bench {
  private final Path data;
  private final Path work;
  private final Map<String, Path> peers;
  private final int repeats;

  public Bench(Path data, Path work, Map<String, Path> peers, int repeats) {
    this.data = data.toAbsolutePath();
    this.work = work.toAbsolutePath();
    this.peers = peers;
    this.repeats = repeats;
  }

  /** The root of the checkout. */
  public static Path checkout() {
    return Path.of(System.getProperty("grapevine.checkout", "")).toAbsolutePath();
  }

  /** A program of the JDK that runs the benchmark. */
  public static Path jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name);
  }

  /** A file of the data folder. */
  public Path data(String file) {
    return data.resolve(file);
  }

  /** A folder for a suite's own files, which later runs find again. */
  public Path folder(String name) {
    return Io.call(() -> Files.createDirectories(work.resolve(name)));
  }

  /** A peer's program, if the user gave it. */
  public Optional<Path> peer(String name) {
    return Optional.ofNullable(peers.get(name)).map(Path::toAbsolutePath);
  }

  public int repeats() {
    return repeats;
  }

  /** Starts a server process with a heap such as {@code 2g}, and any further options of serve. */
  public Server server(String heap, String... options) {
    return start(checkout().resolve("grapevine"), heap, options);
  }

  /** Starts the server of the peer {@code release}, if the user gave its launcher. */
  public Optional<Server> release(String heap) {
    return peer("release").map(launcher -> start(launcher, heap));
  }

  private Server start(Path launcher, String heap, String... options) {
    return new Server(launcher, newDataDirectory(), heap, List.of(options), Optional.empty());
  }

  /** Starts a server for named clients. Its own client has a token with no name. */
  public Server sharedServer(
      String heap, Path dataDirectory, List<String> clients, String... options) {
    Path tokens = folder("servers").resolve("tokens");
    List<String> lines = new ArrayList<>(List.of(Server.tokenOf("")));
    clients.forEach(name -> lines.add(name + " " + Server.tokenOf(name)));
    Io.call(() -> Files.write(tokens, lines));
    List<String> all = new ArrayList<>(List.of(options));
    all.add("--token-file=" + tokens);
    return new Server(
        checkout().resolve("grapevine"), dataDirectory, heap, all, Optional.of(Server.tokenOf("")));
  }

  public Path newDataDirectory() {
    return Io.call(() -> Files.createTempDirectory(folder("servers"), "data"));
  }

  /**
   * A folder with a generated graph.txt, groups.csv, losses.csv and rumor.txt, made on first use.
   *
   * @param options further options of {@code graph generate}
   */
  public Path generated(int nodes, long arcs, String... options) {
    Path folder = folder("generated-" + nodes + "-" + arcs + String.join("", options));
    if (!Files.exists(folder.resolve("complete"))) {
      List<String> command =
          new ArrayList<>(List.of("graph", "generate", "--nodes=" + nodes, "--arcs=" + arcs));
      command.addAll(
          List.of(
              "--output=graph.txt",
              "--groups-output=groups.csv",
              "--losses-output=losses.csv",
              "--rumor-output=rumor.txt"));
      command.addAll(List.of(options));
      grapevine(folder, command);
      Io.call(() -> Files.createFile(folder.resolve("complete")));
    }
    return folder;
  }

  /** Runs the command line in a folder, and returns what it printed. */
  public static String grapevine(Path folder, List<String> arguments) {
    return run(folder, checkout().resolve("grapevine"), arguments);
  }

  /** Runs a program to its end in a folder, and returns its output and errors. */
  public static String run(Path folder, Path program, List<String> arguments) {
    return runWithin(Duration.ofDays(1), folder, program, arguments, Map.of()).orElseThrow();
  }

  /** Runs a program as above, but ends it and returns nothing if it takes too long. */
  public static Optional<String> runWithin(
      Duration patience,
      Path folder,
      Path program,
      List<String> arguments,
      Map<String, String> environment) {
    ProcessBuilder builder = new ProcessBuilder(program.toString()).directory(folder.toFile());
    builder.command().addAll(arguments);
    builder.environment().putAll(environment);
    return Io.call(
        () -> {
          Path log = Files.createTempFile("benchmark", ".log");
          try {
            Process process =
                builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
            if (!process.waitFor(patience.toMillis(), TimeUnit.MILLISECONDS)) {
              process.destroyForcibly().waitFor();
              return Optional.empty();
            }
            String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
            if (process.exitValue() != 0) {
              throw new IOException(builder.command() + " failed:\n" + output);
            }
            return Optional.of(output);
          } finally {
            Files.delete(log);
          }
        });
  }

  /** The number that follows the last occurrence of a label in a program's output. */
  public static double numberAfter(String label, String output) {
    return Pattern.compile(Pattern.quote(label) + "\\s*([-+.\\deE]+)")
        .matcher(output)
        .results()
        .map(match -> Double.parseDouble(match.group(1)))
        .reduce((first, last) -> last)
        .orElseThrow(() -> new IllegalStateException("no '" + label + "' in:\n" + output));
  }

  /** Prints one figure that is not a race. */
  public static void print(String label, String format, Object... values) {
    System.out.println("- " + label + ": " + String.format(Locale.ROOT, format, values));
  }
}
