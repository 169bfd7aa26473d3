package dev.grapevine.server;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a server works with, embedded or not.
 *
 * @param pluginFolders where plugin jars are; a folder that does not exist is skipped
 * @param dataDirectory where imported graphs and jobs are kept; made when first needed
 * @param memoryBytes the budget for graphs, cached samples and running solves
 * @param threads how many cores solves share
 * @param queueSize how many requests may wait for their turn, and how many jobs
 * @param backend where to draw samples besides this machine
 */
public record ServerSettings(
    List<Path> pluginFolders,
    Path dataDirectory,
    long memoryBytes,
    int threads,
    int queueSize,
    Optional<Backend> backend) {

  /** The rest of the heap is for the collector, the transport and small short-lived objects. */
  private static final double BUDGETED_PART_OF_HEAP = 0.7;

  /** Those needs grow little with the heap, so more of what lies beyond this size is budgeted. */
  private static final long LARGE_HEAP = 4L << 30;

  private static final double BUDGETED_PART_BEYOND = 0.85;

  /** Names a {@code SampleBackend} that a plugin offers, where it is, and its settings. */
  public record Backend(String name, String address, Map<String, String> settings) {
    public Backend {
      settings = Map.copyOf(settings);
    }
  }

  public ServerSettings {
    pluginFolders = List.copyOf(pluginFolders);
    if (memoryBytes < 1 || threads < 1 || queueSize < 0) {
      throw new IllegalArgumentException(
          "memory and threads must be positive, and the queue size must not be negative");
    }
  }

  /**
   * The plugins under the system property {@code grapevine.home}, the data directory {@code
   * GRAPEVINE_DATA_DIR} or else {@code ~/.grapevine}, every core, and most of the heap.
   */
  public static ServerSettings defaults() {
    String home = System.getProperty("grapevine.home");
    String data = System.getenv("GRAPEVINE_DATA_DIR");
    return new ServerSettings(
        home == null ? List.of() : List.of(Path.of(home, "plugins")),
        data == null || data.isEmpty()
            ? Path.of(System.getProperty("user.home"), ".grapevine")
            : Path.of(data),
        budgetOf(Runtime.getRuntime().maxMemory()),
        Runtime.getRuntime().availableProcessors(),
        256,
        Optional.empty());
  }

  static long budgetOf(long heap) {
    long beyond = Math.max(0, heap - LARGE_HEAP);
    return (long) ((heap - beyond) * BUDGETED_PART_OF_HEAP + beyond * BUDGETED_PART_BEYOND);
  }

  /** Looks for plugins in these folders too. */
  public ServerSettings plusPluginFolders(List<Path> folders) {
    List<Path> all = Stream.concat(pluginFolders.stream(), folders.stream()).toList();
    return new ServerSettings(all, dataDirectory, memoryBytes, threads, queueSize, backend);
  }

  public ServerSettings withDataDirectory(Path directory) {
    return new ServerSettings(pluginFolders, directory, memoryBytes, threads, queueSize, backend);
  }

  public ServerSettings withMemoryBytes(long bytes) {
    return new ServerSettings(pluginFolders, dataDirectory, bytes, threads, queueSize, backend);
  }

  public ServerSettings withThreads(int count) {
    return new ServerSettings(pluginFolders, dataDirectory, memoryBytes, count, queueSize, backend);
  }

  public ServerSettings withQueueSize(int size) {
    return new ServerSettings(pluginFolders, dataDirectory, memoryBytes, threads, size, backend);
  }

  public ServerSettings withBackend(Backend chosen) {
    return new ServerSettings(
        pluginFolders, dataDirectory, memoryBytes, threads, queueSize, Optional.of(chosen));
  }
}
