package dev.grapevine.dist;

import dev.grapevine.api.Solver;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** Packs a solver of one class as a plugin. */
final class PluginJar {
  private PluginJar() {}

  /** Writes the jar into a new folder. */
  static void write(Class<? extends Solver> solver, Path folder) throws IOException {
    String id = solver.getSimpleName();
    Manifest manifest = new Manifest();
    Map.of(
            "Manifest-Version", "1.0",
            "Plugin-Id", id,
            "Plugin-Version", "1.0.0",
            "Plugin-Requires", ">=1.0.0 & <2.0.0")
        .forEach(manifest.getMainAttributes()::putValue);
    Path file = Files.createDirectory(folder).resolve(id + ".jar");
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest);
        InputStream code = solver.getResourceAsStream(id + ".class")) {
      jar.putNextEntry(new JarEntry("META-INF/extensions.idx"));
      jar.write(solver.getName().getBytes(StandardCharsets.UTF_8));
      jar.putNextEntry(new JarEntry(solver.getName().replace('.', '/') + ".class"));
      code.transferTo(jar);
    }
  }
}
