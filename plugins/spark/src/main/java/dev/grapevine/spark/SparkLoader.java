package dev.grapevine.spark;

import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.spark.internal.Locations;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;

/**
 * Loads Spark and this plugin's driver. They see the JDK and the SDK but nothing else of the
 * server, so neither side meets the other's Netty, Guava, protobuf or logging. PF4J's own loader
 * would not do, as it falls back to the server's classes and merges the server's service files into
 * Spark's.
 */
final class SparkLoader extends URLClassLoader {
  private static final List<String> SHARED =
      List.of("dev.grapevine.api.", "dev.grapevine.engine.", "it.unimi.dsi.fastutil.", "org.pf4j.");

  static {
    registerAsParallelCapable();
  }

  SparkLoader(List<Path> path) {
    super("spark", Locations.urls(path), ClassLoader.getPlatformClassLoader());
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    return SHARED.stream().anyMatch(name::startsWith)
        ? SampleBackend.class.getClassLoader().loadClass(name)
        : super.loadClass(name, resolve);
  }
}
