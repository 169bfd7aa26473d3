package dev.grapevine.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.server.toy.ToyBackend;
import dev.grapevine.server.toy.ToySolver;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/** Packs the classes of the package {@code toy} into real plugin jars. */
final class PluginJars {
  static final String THIS_API = ">=1.0.0 & <2.0.0";

  private PluginJars() {}

  /** Settings with a data directory and the toy plugin, both under a folder. */
  static ServerSettings settings(Path folder) throws IOException {
    Path plugins = Files.createDirectories(folder.resolve("plugins"));
    if (!Files.exists(plugins.resolve("toy.jar"))) {
      write(plugins.resolve("toy.jar"), THIS_API, List.of(ToySolver.class, ToyBackend.class));
    }
    return ServerSettings.defaults()
        .plusPluginFolders(List.of(plugins))
        .withDataDirectory(folder.resolve("data"))
        .withThreads(2);
  }

  static void write(Path jar, String requires, List<Class<?>> extensions, Class<?>... bundled)
      throws IOException {
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.putValue("Plugin-Id", jar.getFileName().toString());
    attributes.putValue("Plugin-Version", "3.2.1");
    attributes.putValue("Plugin-Requires", requires);
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
      out.putNextEntry(new JarEntry("META-INF/extensions.idx"));
      for (Class<?> extension : extensions) {
        out.write((extension.getName() + "\n").getBytes(UTF_8));
      }
      for (Class<?> host :
          Stream.concat(extensions.stream(), Stream.of(bundled))
              .<Class<?>>map(Class::getNestHost)
              .distinct()
              .toList()) {
        for (Class<?> type : host.getNestMembers()) {
          String file = type.getName().replace('.', '/') + ".class";
          out.putNextEntry(new JarEntry(file));
          try (InputStream in = host.getClassLoader().getResourceAsStream(file)) {
            in.transferTo(out);
          }
        }
      }
    }
  }
}
