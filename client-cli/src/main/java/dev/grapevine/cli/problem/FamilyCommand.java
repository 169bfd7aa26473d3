package dev.grapevine.cli.problem;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.grapevine.cli.session.ServerOptions;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.v1.Parameter;
import dev.grapevine.v1.Problem;
import dev.grapevine.v1.Solver;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Stack;
import java.util.function.Predicate;
import java.util.stream.Stream;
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
    this.options = declare(solver, spec, spec);
    FamilyHelp.arrange(solver, spec, options::owns);
  }

  /** Built-in options that apply as if they had been typed first, each with its value. */
  protected List<Map.Entry<String, String>> inherited() {
    return List.of();
  }

  protected boolean isEvaluation() {
    return false;
  }

  /** Whether the command takes a selection to score, besides the parameters of a solve. */
  protected boolean takesSelection() {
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
    Predicate<Parameter> wanted = parameter -> !isEvaluation() || parameter.getForEvaluate();
    return Problem.newBuilder()
        .setFamily(solver().getFamily())
        .putAllParameters(Objects.requireNonNull(options).values(session.inputs(), wanted))
        .setGraph(graph.send(session.inputs()))
        .setInstanceSeed(graph.instanceSeed())
        .build();
  }

  /** Adds the family's options to {@code into}, for a command that has those of {@code builtIn}. */
  private FamilyOptions declare(Solver solver, CommandSpec builtIn, CommandSpec into) {
    if (isEvaluation()) {
      // It accepts the options of a solve, so that the same line serves both.
      return new FamilyOptions(solver, into, parameter -> true, Parameter::getForEvaluate);
    }
    // Only a solve's parameters may displace an option here, as in release 1.0.
    Predicate<Parameter> accepted =
        parameter ->
            parameter.getForSolve()
                || (takesSelection()
                    && !builtIn.optionsMap().containsKey(FamilyOptions.flag(parameter.getName())));
    return new FamilyOptions(solver, into, accepted, parameter -> true);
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
      Optional<Solver> solver = family(command, arguments, spec, server);
      solver.ifPresent(FamilyOptions::check);
      solver.ifPresent(found -> command.adopt(found, spec));
      for (Map.Entry<String, String> option : Lists.reverse(command.inherited())) {
        remaining.push(BuiltInOptions.flagIn(spec, option.getKey()) + "=" + option.getValue());
      }
      return false;
    }

    /** Which words are values depends on the family, so each that is named is tried in turn. */
    private static Optional<Solver> family(
        FamilyCommand command, List<String> arguments, CommandSpec spec, ServerOptions server) {
      Map<String, OptionSpec> builtIn = spec.optionsMap();
      List<String> candidates =
          positionals(arguments, Maps.filterKeys(builtIn, BuiltInOptions::isReserved));
      if (candidates.isEmpty()) {
        return Optional.empty();
      }
      List<Solver> installed = command.session.solvers(server).getSolversList();
      for (String word : candidates) {
        for (Solver solver : installed) {
          if (solver.getFamily().equals(word)
              && positionals(arguments, with(solver, spec, command)).indexOf(word) == 0) {
            return Optional.of(solver);
          }
        }
      }
      // The line is wrong. The likeliest family lets the parser say how.
      List<String> words = positionals(arguments, builtIn);
      Stream<String> known =
          words.stream()
              .filter(
                  word ->
                      word.equals(arguments.get(0))
                          || installed.stream().anyMatch(one -> one.getFamily().equals(word)));
      return Stream.concat(known, words.stream())
          .findFirst()
          .map(name -> command.session.solver(server, name));
    }

    private static Map<String, OptionSpec> with(
        Solver solver, CommandSpec spec, FamilyCommand command) {
      Map<String, OptionSpec> builtIn = spec.optionsMap();
      CommandSpec own = CommandSpec.create();
      command.declare(solver, spec, own);
      Map<String, OptionSpec> all = new HashMap<>(builtIn);
      builtIn.forEach((flag, option) -> all.put(BuiltInOptions.moved(flag), option));
      all.putAll(own.optionsMap());
      return all;
    }

    private static List<String> positionals(
        List<String> arguments, Map<String, OptionSpec> options) {
      List<String> words = new ArrayList<>();
      boolean isValue = false;
      for (String argument : arguments) {
        OptionSpec option = options.get(argument);
        if (!isValue && !argument.startsWith("-")) {
          words.add(argument);
        }
        isValue = !isValue && option != null && option.arity().min() > 0;
      }
      return words;
    }
  }
}
