package dev.grapevine.dist;

import dev.grapevine.api.Family;
import dev.grapevine.api.Problem;
import dev.grapevine.api.Run;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Interval;
import dev.grapevine.api.answer.Pick;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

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
    PluginJar.write(EndlessSolver.class, folder);
  }
}
