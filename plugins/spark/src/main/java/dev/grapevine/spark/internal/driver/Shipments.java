package dev.grapevine.spark.internal.driver;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.host.Batch;
import dev.grapevine.spark.internal.Locations;
import dev.grapevine.spark.internal.executor.GraphParcel;
import dev.grapevine.spark.internal.executor.Recipe;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.pf4j.ExtensionPoint;

/** Sends the SDK, each plugin's code and each graph to the executors, once. */
final class Shipments {
  private static final List<Class<?>> SDK =
      List.of(Sampler.class, Batch.class, IntArrayList.class, ExtensionPoint.class, Recipe.class);

  /** What arrives before the memory budget has counted it must fit in the rest of the heap. */
  private static final double JOB_BYTES = Runtime.getRuntime().maxMemory() / 64.0;

  private final JavaSparkContext spark;

  /** Copies of the code, as an executor that joins late must get what this server runs. */
  private final Path folder;

  private final Map<ClassLoader, List<String>> plugins = new HashMap<>();

  /** Once the server lets go of a graph, Spark's cleaner takes its broadcast off the executors. */
  private final Map<Graph, Shipped> graphs = Collections.synchronizedMap(new WeakHashMap<>());

  private final class Shipped {
    private final Map<Sampler, Pace> paces = Collections.synchronizedMap(new WeakHashMap<>());
    private @Nullable Broadcast<GraphParcel> broadcast;

    synchronized Broadcast<GraphParcel> broadcast(Graph graph) {
      if (broadcast == null) {
        broadcast = spark.broadcast(new GraphParcel(graph));
      }
      return broadcast;
    }
  }

  Shipments(JavaSparkContext spark) throws IOException {
    this.spark = spark;
    // Spark removes this folder when it stops.
    folder = Files.createDirectory(Path.of(SparkFiles.getRootDirectory(), "grapevine"));
    if (!spark.isLocal()) {
      for (Class<?> type : SDK) {
        spark.addJar(copy(Locations.of(type)).toUri().toString());
      }
    }
  }

  /** All that an executor needs to draw any part of a batch. */
  Recipe recipe(Graph graph, Batch batch) throws IOException {
    Set<ClassLoader> loaders = new LinkedHashSet<>();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    // An engine's sampler may wrap a plugin's, so look at every class that is written.
    try (ObjectOutputStream out =
        new ObjectOutputStream(bytes) {
          @Override
          protected void annotateClass(Class<?> type) {
            loaders.add(type.getClassLoader());
          }
        }) {
      out.writeObject(batch.sampler());
    }
    List<String> code = new ArrayList<>();
    for (ClassLoader loader : loaders) {
      if (loader instanceof URLClassLoader plugin
          && !plugin.equals(Sampler.class.getClassLoader())) {
        code.addAll(filesOf(plugin));
      }
    }
    return new Recipe(
        shipped(graph).broadcast(graph),
        code,
        spark.broadcast(bytes.toByteArray()),
        batch.randomSeed(),
        batch.pool());
  }

  /** A pool keeps its pace from round to round, where each check is new. */
  Pace pace(Graph graph, Sampler sampler, boolean stored) {
    return stored
        ? shipped(graph).paces.computeIfAbsent(sampler, unused -> new Pace(true, JOB_BYTES))
        : new Pace(false, JOB_BYTES);
  }

  private Shipped shipped(Graph graph) {
    return graphs.computeIfAbsent(graph, unused -> new Shipped());
  }

  /** Plugins go as files, off Spark's class path, so that each gets a class loader of its own. */
  private synchronized List<String> filesOf(URLClassLoader plugin) throws IOException {
    List<String> names = plugins.get(plugin);
    if (names == null) {
      names = new ArrayList<>();
      for (Path source : Arrays.stream(plugin.getURLs()).map(Locations::of).toList()) {
        Path copy = copy(source);
        spark.addFile(copy.toUri().toString());
        names.add(String.valueOf(copy.getFileName()));
      }
      plugins.put(plugin, names);
    }
    return names;
  }

  /** Copies a jar, or packs a folder of classes into one, under a name that no other has. */
  private Path copy(Path source) throws IOException {
    Path copy = folder.resolve("grapevine-" + UUID.randomUUID() + ".jar");
    if (!Files.isDirectory(source)) {
      return Files.copy(source, copy);
    }
    try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(copy));
        Stream<Path> files = Files.walk(source)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        jar.putNextEntry(new ZipEntry(source.relativize(file).toString().replace('\\', '/')));
        Files.copy(file, jar);
      }
    }
    return copy;
  }
}
