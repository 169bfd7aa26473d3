package dev.grapevine.cli.solve;

import dev.grapevine.cli.problem.FamilyHelp;
import dev.grapevine.cli.session.ServerOptions;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.v1.Algorithm;
import dev.grapevine.v1.ListSolversResponse;
import dev.grapevine.v1.Solver;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists what is installed. */
@Command(name = "solvers", header = "List the installed families, or show one with its parameters.")
public final class SolversCommand implements Runnable {
  private final Session session;

  @Parameters(arity = "0..1", paramLabel = "FAMILY", description = "The family to show.")
  @Nullable String family;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin final ServerOptions server = new ServerOptions();

  SolversCommand(Session session) {
    this.session = session;
  }

  @Override
  public void run() {
    Terminal terminal = session.terminal();
    ListSolversResponse installed = session.solvers(server);
    if (family != null) {
      Solver solver = session.solver(server, family);
      if (json) {
        Json.print(terminal, installed.toBuilder().clearSolvers().addSolvers(solver));
      } else {
        FamilyHelp.print(solver, session);
      }
    } else if (json) {
      Json.print(terminal, installed);
    } else {
      for (Solver solver : installed.getSolversList()) {
        List<String> algorithms =
            solver.getAlgorithmsList().stream().map(Algorithm::getName).toList();
        terminal.print(solver.getFamily() + ": " + solver.getSummary());
        terminal.print("  algorithms: " + String.join(", ", algorithms));
        terminal.print(
            "  example:    grapevine solve " + solver.getFamily() + " " + solver.getExample());
        terminal.print("");
      }
      terminal.print(
          installed.getSolversCount() == 0
              ? "No family is installed."
              : "'grapevine solvers FAMILY' shows a family's parameters.");
      session.reportBrokenPlugins(server);
    }
  }
}
