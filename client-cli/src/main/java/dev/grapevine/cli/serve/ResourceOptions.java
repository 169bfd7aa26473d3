package dev.grapevine.cli.serve;

import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.server.ServerSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a server works with. */
final class ResourceOptions {
  /** Past this part of the heap, the budget would leave the collector no room. */
  private static final double LARGEST_BUDGET = 0.85;

  @Option(names = "--plugins", paramLabel = "DIR", description = "Also load the plugins in here.")
  List<Path> pluginFolders = new ArrayList<>();

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where graphs and jobs are kept. Default: ~/.grapevine.")
  @Nullable Path dataDirectory;

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      description =
          "For graphs, samples and solves, as in 6g. Default: 70% of the heap, and 85% of what it has beyond 4 GiB.")
  @Nullable String memory;

  @Option(names = "--threads", paramLabel = "N", description = "Cores to use. Default: all.")
  @Nullable Integer threads;

  @Option(
      names = "--queue",
      paramLabel = "N",
      description = "How many calls may wait for their turn, and how many jobs. Default: 256.")
  @Nullable Integer queueSize;

  @Option(names = "--spark", paramLabel = "URL", description = "Draw samples on this Spark master.")
  @Nullable String spark;

  @Option(
      names = "--spark-conf",
      paramLabel = "KEY=VALUE",
      description = "A setting for Spark. It may be repeated.")
  Map<String, String> sparkSettings = new LinkedHashMap<>();

  ServerSettings settings() {
    for (Path folder : pluginFolders) {
      if (!Files.isDirectory(folder)) {
        throw CommandException.badInput("--plugins: there is no folder " + folder);
      }
    }
    ServerSettings settings = ServerSettings.defaults().plusPluginFolders(pluginFolders);
    if (dataDirectory != null) {
      settings = settings.withDataDirectory(dataDirectory);
    }
    if (memory != null) {
      settings = settings.withMemoryBytes(budget(memory));
    }
    if (threads != null) {
      settings = settings.withThreads(inRange("--threads", threads, 1, 4096));
    }
    if (queueSize != null) {
      settings = settings.withQueueSize(inRange("--queue", queueSize, 0, 1_000_000));
    }
    if (spark != null) {
      return settings.withBackend(new ServerSettings.Backend("spark", spark, sparkSettings));
    }
    if (!sparkSettings.isEmpty()) {
      throw CommandException.badInput("--spark-conf needs --spark URL");
    }
    return settings;
  }

  static int inRange(String option, int value, int least, int most) {
    if (value < least || value > most) {
      throw CommandException.badInput(
          option + " must be from " + least + " to " + most + ", not " + value);
    }
    return value;
  }

  private static long budget(String text) {
    long bytes = Sizes.bytes("--memory", text);
    long most = (long) (Runtime.getRuntime().maxMemory() * LARGEST_BUDGET) >> 20;
    if (bytes > most << 20) {
      throw CommandException.badInput(
          "--memory can be at most " + most + "m in this heap; raise -Xmx in JAVA_OPTS");
    }
    return bytes;
  }
}
