package dev.grapevine.spark;

import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.spark.internal.Locations;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;

/** The Spark that the driver runs. It must be of the cluster's version, so a user may name it. */
record Installation(Path home) {
  /** The one at {@code spark.home}, or else the plugin's own folder. */
  static Installation of(Map<String, String> settings) {
    String home = settings.get("spark.home");
    return new Installation(home == null ? ownJar().resolve("../..").normalize() : Path.of(home));
  }

  /** Adds what the installation's spark-defaults.conf sets, as spark-submit does. */
  Map<String, String> withDefaults(Map<String, String> settings) {
    Path file = home.resolve("conf/spark-defaults.conf");
    Properties defaults = new Properties();
    if (Files.exists(file)) {
      try (Reader text = Files.newBufferedReader(file)) {
        defaults.load(text);
      } catch (IOException e) {
        throw new SampleBackend.UnavailableException("cannot read " + file + ": " + e, e);
      }
    }
    Map<String, String> all = new HashMap<>(settings);
    defaults.stringPropertyNames().stream()
        .filter(key -> key.startsWith("spark."))
        .forEach(key -> all.putIfAbsent(key, defaults.getProperty(key).strip()));
    return all;
  }

  /** This plugin, and then Spark. */
  List<Path> classPath() {
    Path jars = home.resolve("jars");
    List<Path> path = new ArrayList<>(List.of(ownJar()));
    try (Stream<Path> files = Files.list(jars)) {
      files.filter(file -> file.toString().endsWith(".jar")).sorted().forEach(path::add);
    } catch (IOException e) {
      throw new SampleBackend.UnavailableException(
          "cannot read Spark's jars in " + jars + "; set spark.home to a Spark installation", e);
    }
    // YARN finds its cluster in these folders.
    Stream.of("HADOOP_CONF_DIR", "YARN_CONF_DIR")
        .map(System::getenv)
        .filter(Objects::nonNull)
        .map(Path::of)
        .forEach(path::add);
    return path;
  }

  private static Path ownJar() {
    return Locations.of(Installation.class);
  }
}
