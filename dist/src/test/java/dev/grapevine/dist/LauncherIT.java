package dev.grapevine.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;

class LauncherIT extends ProductTestBase {
  @Test
  void runsThroughLinks() throws Exception {
    Files.createSymbolicLink(folder.resolve("first link"), product.launcher);
    product.launcher = Files.createSymbolicLink(folder.resolve("second"), Path.of("first link"));
    assertThat(product.run("--version").text()).matches("grapevine \\d+\\.\\d+\\.\\d+.*\n");
    Files.delete(product.launcher);
    Files.delete(folder.resolve("first link"));
  }

  @Test
  void javaOptsWin() throws Exception {
    product.environment.put("JAVA_OPTS", "-Xmx100m -XX:+UseSerialGC -XX:+PrintCommandLineFlags");
    assertThat(product.run("--version").text())
        .contains("MaxHeapSize=104857600")
        .doesNotContain("ParallelGC");
  }

  @Test
  void sharesClassesFromTheSecondRunOn() throws Exception {
    product.run("--version").text();
    product.environment.put("JAVA_OPTS", "-Xmx512m -Xlog:class+load");
    assertThat(product.run("--version").text().lines().filter(line -> line.contains("cli.Main ")))
        .singleElement()
        .asString()
        .contains("shared objects file");
  }

  @Test
  void everyPluginLoads() throws Exception {
    JsonObject installed = product.run("solvers --json").json();
    assertThat(installed.getAsJsonArray("failures")).isEmpty();
    // Each jar adds a family, or else algorithms that name it.
    String solvers = installed.getAsJsonArray("solvers").toString();
    assertThat(Product.HOME.resolve("plugins").toFile().list())
        .filteredOn(jar -> !solvers.contains(jar))
        .hasSameSizeAs(installed.getAsJsonArray("solvers"));
  }

  /** The class path is worked out in one module and filled in another, so the two could differ. */
  @Test
  void theClassPathIsExactlyTheLibraries() throws IOException {
    Path lib = Product.HOME.resolve("lib");
    try (JarFile jar = new JarFile(lib.resolve("grapevine.jar").toFile())) {
      String classPath = jar.getManifest().getMainAttributes().getValue("Class-Path");
      assertThat(lib.toFile().list())
          .containsExactlyInAnyOrder((classPath + " grapevine.jar").split(" "));
    }
  }
}
