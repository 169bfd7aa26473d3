package dev.grapevine.cli.problem;

import dev.grapevine.cli.session.ServerOptions;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Solver;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/**
 * A command on one family's problem. The family's options are unknown until the server has been
 * asked, so a subclass names {@link AddFamily} as its preprocessor.
 */
public abstract class FamilyCommand {
  protected final Session session;

  @Mixin protected final GraphOptions graph = new GraphOptions();
  @Mixin protected final ServerOptions server = new ServerOptions();

  @Parameters(
      arity = "0..1",
      paramLabel = "FAMILY",
      description = "The kind of problem. 'grapevine solvers' lists them.")
  String family = "";

  private @Nullable Solver solver;
  private @Nullable FamilyOptions options;
  private List<String> arguments = List.of();

  protected FamilyCommand(Session session) {
    this.session = session;
  }

  /** The family, once it is known to exist. */
  public Optional<String> familyName() {
    return Optional.ofNullable(solver).map(Solver::getFamily);
  }

  /** Adds a family's options and help to this command. */
  public void adopt(Solver solver, CommandSpec spec) {
    this.solver = solver;
    this.options = new FamilyOptions(solver, spec, isEvaluation());
    spec.usageMessage()
        .description(FamilyHelp.escape(solver.getFamily() + ": " + solver.getSummary()))
        .footer(FamilyHelp.footer(solver, spec.name()).toArray(String[]::new));
  }

  protected boolean isEvaluation() {
    return false;
  }

  protected Solver solver() {
    if (solver == null) {
      throw CommandException.badInput("name a family; 'grapevine solvers' lists them");
    }
    return solver;
  }

  /** What the user typed after the command's name. */
  protected List<String> arguments() {
    return arguments;
  }

  /** Sends the user's files, and returns the problem that the options describe. */
  protected Problem problem() {
    return Problem.newBuilder()
        .setFamily(solver().getFamily())
        .putAllParameters(Objects.requireNonNull(options).values(session.inputs()))
        .setGraph(graph.send(session.inputs()))
        .setInstanceSeed(graph.instanceSeed())
        .build();
  }

  /** Finds the family and the server among the arguments, before they are parsed in earnest. */
  public static final class AddFamily implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete") // The Stack is picocli's choice.
    public boolean preprocess(
        Stack<String> remaining, CommandSpec spec, ArgSpec none, Map<String, Object> info) {
      FamilyCommand command = (FamilyCommand) spec.userObject();
      List<String> arguments = new ArrayList<>(remaining);
      Collections.reverse(arguments);
      command.arguments = arguments;

      ServerOptions server = new ServerOptions();
      CommandLine lenient = command.session.parser(server).setUnmatchedArgumentsAllowed(true);
      try {
        lenient.parseArgs(arguments.toArray(String[]::new));
      } catch (ParameterException e) {
        throw new ParameterException(spec.commandLine(), e.getMessage(), e);
      }
      List<String> words = positionals(arguments, spec);
      if (!words.isEmpty()) {
        List<String> installed =
            command.session.solvers(server).getSolversList().stream()
                .map(Solver::getFamily)
                .toList();
        // The value of a family's own option looks like a positional, if it comes first.
        String family =
            words.get(0).equals(arguments.get(0))
                ? words.get(0)
                : words.stream().filter(installed::contains).findFirst().orElse(words.get(0));
        command.adopt(command.session.solver(server, family), spec);
      }
      return false;
    }

    private static List<String> positionals(List<String> arguments, CommandSpec spec) {
      List<String> words = new ArrayList<>();
      boolean isValue = false;
      for (String argument : arguments) {
        OptionSpec option = spec.optionsMap().get(argument);
        if (!isValue && !argument.startsWith("-")) {
          words.add(argument);
        }
        isValue = !isValue && option != null && option.arity().min() > 0;
      }
      return words;
    }
  }
}
