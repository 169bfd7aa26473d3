package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Io;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Whole commands from the prompt, each in a new JVM, once the launcher has built the checkout. */
final class StartupRows {
  private static final Pattern COMMAND = Pattern.compile("(?m)^\\./grapevine (.+)$");

  private StartupRows() {}

  static void run(Bench bench) {
    Bench.grapevine(Bench.checkout(), List.of("--version"));
    time(bench, "--help");
    time(bench, "solvers");
    time(bench, "solve im --graph examples/sample/graph.txt -k 20");
    time(bench, firstCommandOfReadme());
  }

  private static String firstCommandOfReadme() {
    String readme = Io.call(() -> Files.readString(Bench.checkout().resolve("README.md")));
    Matcher command = COMMAND.matcher(readme.replaceAll("\\\\\\R *", ""));
    if (!command.find()) {
      throw new IllegalStateException("README.md shows no ./grapevine command");
    }
    return command.group(1);
  }

  private static void time(Bench bench, String command) {
    List<String> arguments = List.of(command.split(" +", -1));
    Figures seconds =
        Figures.time(bench.repeats(), () -> Bench.grapevine(Bench.checkout(), arguments));
    Bench.print("`./grapevine " + command + "`", "%s s", seconds);
  }
}
