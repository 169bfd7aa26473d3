package dev.grapevine.cli;

import dev.grapevine.cli.compare.CompareCommand;
import dev.grapevine.cli.graph.GraphCommand;
import dev.grapevine.cli.jobs.JobsCommand;
import dev.grapevine.cli.load.LoadCommand;
import dev.grapevine.cli.serve.ServeCommand;
import dev.grapevine.cli.session.CtrlC;
import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.solve.EvaluateCommand;
import dev.grapevine.cli.solve.SolveCommand;
import dev.grapevine.cli.solve.SolversCommand;
import dev.grapevine.cli.terminal.Terminal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The {@code grapevine} command. */
@Command(
    name = "grapevine",
    description = "Chooses whom to act on in a network, and proves how close to the best that is.",
    synopsisSubcommandLabel = "COMMAND",
    versionProvider = Main.Version.class,
    footer = {
      "",
      "To start:",
      "  grapevine solvers               what each family answers",
      "  grapevine solve FAMILY --help   its options, and an example"
    })
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          SolveCommand.class,
          EvaluateCommand.class,
          CompareCommand.class,
          SolversCommand.class,
          GraphCommand.class,
          JobsCommand.class,
          ServeCommand.class,
          LoadCommand.class,
          CompletionCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      order = Integer.MAX_VALUE,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] args) {
    // Picocli would load these types by reflection for every parser, and no option needs it to.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    Terminal terminal =
        new Terminal(
            System.in,
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            Terminal.widthOfStandardError());
    Session session = new Session(terminal, System.getenv(), CtrlC.ofThisProcess());
    int status = run(session, args);
    if (!session.ctrlC().wasPressed()) {
      System.exit(status);
    }
  }

  /** Runs one command, closes the session, and returns the exit status. */
  static int run(Session session, String... args) {
    try (session) {
      try {
        int status = execute(session, args);
        session.terminal().flush();
        return status;
      } catch (RuntimeException | OutOfMemoryError e) {
        return Failures.report(e, session);
      }
    }
  }

  private static int execute(Session session, String... args) {
    CommandLine root = parser(session, args.length == 0 ? "" : args[0]);
    CommandLine.ParseResult parsed = root.parseArgs(args);
    List<CommandLine> commands = parsed.asCommandLineList();
    CommandLine last = commands.get(commands.size() - 1);
    Integer helped = CommandLine.executeHelpRequest(parsed);
    if (helped != null) {
      return helped;
    }
    if (!last.getSubcommands().isEmpty()) {
      last.usage(last.getErr());
      return Failures.BAD_INPUT;
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  /** Reading a command's options takes time, so one that will not run is there only by name. */
  private static CommandLine parser(Session session, String wanted) {
    CommandLine root = session.parser(new Main());
    for (Class<?> type : COMMANDS) {
      Command command = Objects.requireNonNull(type.getAnnotation(Command.class));
      if (wanted.equals(command.name()) || wanted.equals(CompletionCommand.NAME)) {
        root.addSubcommand(session.parser(session.create(type)));
      } else {
        CommandSpec named = CommandSpec.create().name(command.name());
        named.usageMessage().header(command.header()).description(command.description());
        root.addSubcommand(named);
      }
    }
    return root;
  }

  /** Reads the version from the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"grapevine " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
