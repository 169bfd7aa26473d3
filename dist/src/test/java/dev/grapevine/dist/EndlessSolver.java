package dev.grapevine.dist;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** A plugin that gives one answer and then waits to be stopped, so that no test races a solve. */
public final class EndlessSolver implements Solver {
  @Override
  public Family family() {
    return new Family(
        "endless", "Wait", "nodes", "", List.of(new Family.Algorithm("auto", "Waits")), List.of());
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    run.report(evaluate(problem, run));
    while (true) {
      run.checkpoint();
      LockSupport.parkNanos(5_000_000);
    }
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    return Answer.of(List.of(Pick.seed(0, 1)), Interval.exactly(1));
  }

  /** Writes this class as a plugin jar into a new folder. */
  static void install(Path folder) throws IOException {
    Manifest manifest = new Manifest();
    Map.of(
            "Manifest-Version",
            "1.0",
            "Plugin-Id",
            "endless",
            "Plugin-Version",
            "1.0.0",
            "Plugin-Requires",
            ">=1.0.0 & <2.0.0")
        .forEach(manifest.getMainAttributes()::putValue);
    String name = EndlessSolver.class.getName();
    Path file = Files.createDirectory(folder).resolve("endless.jar");
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest);
        InputStream code = EndlessSolver.class.getResourceAsStream("EndlessSolver.class")) {
      jar.putNextEntry(new JarEntry("META-INF/extensions.idx"));
      jar.write(name.getBytes(StandardCharsets.UTF_8));
      jar.putNextEntry(new JarEntry(name.replace('.', '/') + ".class"));
      code.transferTo(jar);
    }
  }
}
