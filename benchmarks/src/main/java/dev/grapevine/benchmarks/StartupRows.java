package dev.grapevine.benchmarks;

import dev.grapevine.benchmarks.harness.Bench;
import dev.grapevine.benchmarks.harness.Figures;
import dev.grapevine.benchmarks.harness.Server;
import dev.grapevine.v1.Solver;
import java.util.List;

/** Whole commands from the prompt, each in a new JVM, once the launcher has built the checkout. */
final class StartupRows {
  private StartupRows() {}

  static void run(Bench bench) {
    List<Solver> solvers;
    try (Server server = bench.server("256m")) {
      solvers = server.client().listSolvers().getSolversList();
    }
    time(bench, "--help");
    time(bench, "solvers");
    for (Solver solver : solvers) {
      time(bench, "solve " + solver.getFamily() + " " + solver.getExample());
    }
  }

  private static void time(Bench bench, String command) {
    List<String> arguments = List.of(command.split(" ", -1));
    Figures seconds =
        Figures.time(bench.repeats(), () -> Bench.grapevine(Bench.checkout(), arguments));
    Bench.print("`./grapevine " + command + "`", "%s s", seconds);
  }
}
