package dev.grapevine.dist;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.api.sampling.Sampler;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * A plugin whose samples wait for a file named {@code open} in a folder, and fail at one named
 * {@code broken}. While a process waits, it keeps an entry there, so a test knows which tasks are
 * running.
 */
public final class GatedSolver implements Solver {
  private static final Parameter<String> GATE = Parameter.text("gate", "the folder");

  private record Gated(File gate) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () ->
          (rng, count, sink) -> {
            pass(sink);
            for (int sample = 0; sample < count; sample++) {
              sink.accept(new int[] {0}, 0, 1);
            }
          };
    }

    private void pass(Sink sink) {
      if (new File(gate, "broken").exists()) {
        throw new BrokenGateException();
      }
      File waiting = new File(gate, "waiting-" + ProcessHandle.current().pid());
      try {
        while (!new File(gate, "open").exists()) {
          waiting.mkdir();
          sink.checkpoint();
          LockSupport.parkNanos(10_000_000);
        }
      } finally {
        waiting.delete();
      }
    }
  }

  private static final class BrokenGateException extends RuntimeException {}

  /** Installs it in PF4J's layout for a folder, where the families are jars. */
  static void install(Path plugins) throws IOException {
    Path classes = plugins.resolve("gated/classes");
    Files.writeString(
        Files.createDirectories(classes.resolve("META-INF")).resolve("extensions.idx"),
        GatedSolver.class.getName());
    Files.writeString(
        classes.resolveSibling("plugin.properties"),
        "plugin.id=gated\nplugin.version=1.0.0\nplugin.requires=1.0.0\n");
    for (Class<?> type : GatedSolver.class.getNestMembers()) {
      String file = type.getName().replace('.', '/') + ".class";
      Files.createDirectories(classes.resolve(file).getParent());
      try (InputStream code = type.getClassLoader().getResourceAsStream(file)) {
        Files.copy(code, classes.resolve(file));
      }
    }
  }

  @Override
  public Family family() {
    return new Family(
        "gated",
        "Wait",
        "nothing",
        "",
        List.of(new Family.Algorithm("auto", "Wait")),
        List.of(GATE));
  }

  @Override
  public Answer solve(Problem problem, Run run) {
    long[] counts = run.tally(new Gated(new File(problem.get(GATE))), "check", 1024, 1);
    return Answer.nothingToGain("counted " + counts[0]);
  }

  @Override
  public Answer evaluate(Problem problem, Run run) {
    throw new UnsupportedOperationException();
  }
}
