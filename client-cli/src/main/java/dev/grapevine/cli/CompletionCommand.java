package dev.grapevine.cli;

import dev.grapevine.cli.problem.FamilyCommand;
import dev.grapevine.cli.session.ServerOptions;
import dev.grapevine.cli.session.Session;
import dev.grapevine.v1.Solver;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

@Command(
    name = CompletionCommand.NAME,
    header = "Print a script that completes commands in bash and zsh.",
    description = {
      "It knows the options of the families that are installed now. To use it:",
      "  source <(grapevine completion)"
    })
final class CompletionCommand implements Runnable {
  static final String NAME = "completion";

  private final Session session;

  @Mixin final ServerOptions server = new ServerOptions();
  @CommandLine.Spec @Nullable CommandSpec spec;

  CompletionCommand(Session session) {
    this.session = session;
  }

  @Override
  public void run() {
    CommandLine root = Objects.requireNonNull(spec).root().commandLine();
    List<Solver> solvers = session.solvers(server).getSolversList();
    for (CommandLine command : root.getSubcommands().values()) {
      if (command.getCommand() instanceof FamilyCommand parent) {
        for (Solver solver : solvers) {
          FamilyCommand family = session.create(parent.getClass());
          CommandLine line = session.parser(family);
          family.adopt(solver, line.getCommandSpec());
          if (isShellWord(solver.getFamily())) {
            command.addSubcommand(solver.getFamily(), line);
          }
        }
      }
    }
    session.terminal().out().print(AutoComplete.bash("grapevine", root));
  }

  private static boolean isShellWord(String name) {
    return name.matches("[a-z][a-z0-9-]*");
  }
}
