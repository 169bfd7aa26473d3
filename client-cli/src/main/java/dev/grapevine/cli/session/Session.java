package dev.grapevine.cli.session;

import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.cli.terminal.Spelling;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.client.Endpoint;
import dev.grapevine.client.GrapevineClient;
import dev.grapevine.server.GrapevineServer;
import dev.grapevine.server.ServerSettings;
import dev.grapevine.v1.ListSolversResponse;
import dev.grapevine.v1.PluginFailure;
import dev.grapevine.v1.Solver;
import java.lang.reflect.Constructor;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.logging.LogManager;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * One run of the command line. It connects when a command first needs the server, and starts one in
 * this process if none was named.
 */
public final class Session implements AutoCloseable {
  /** The columns that help may take. */
  public static final int HELP_WIDTH = 100;

  private final Terminal terminal;
  private final Map<String, String> environment;
  private final CtrlC ctrlC;
  private final Inputs inputs = new Inputs(this);
  private @Nullable GrapevineClient client;
  private GrapevineServer.@Nullable Embedded embedded;
  private @Nullable ListSolversResponse solvers;

  public Session(Terminal terminal, Map<String, String> environment, CtrlC ctrlC) {
    this.terminal = terminal;
    this.environment = environment;
    this.ctrlC = ctrlC;
  }

  public Terminal terminal() {
    return terminal;
  }

  public CtrlC ctrlC() {
    return ctrlC;
  }

  public Inputs inputs() {
    return inputs;
  }

  public Optional<String> environment(String name) {
    return Optional.ofNullable(environment.get(name)).map(String::strip).filter(v -> !v.isEmpty());
  }

  /** Makes the parser of a command. */
  public CommandLine parser(Object command) {
    CommandLine parser =
        new CommandLine(command, this::create)
            .registerConverter(Duration.class, new Durations())
            // Node ids such as "@ada" and "${x}" are text.
            .setExpandAtFiles(false)
            .setInterpolateVariables(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setUsageHelpWidth(HELP_WIDTH)
            .setUsageHelpLongOptionsMaxWidth(30)
            .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
            .setOut(terminal.out())
            .setErr(terminal.err());
    shortenHelp(parser);
    return parser;
  }

  /** Makes a command, and hands it this session if its constructor takes one. */
  public <T> T create(Class<T> type) {
    try {
      for (Constructor<?> constructor : type.getDeclaredConstructors()) {
        if (Arrays.equals(constructor.getParameterTypes(), new Class<?>[] {Session.class})) {
          constructor.setAccessible(true);
          return type.cast(constructor.newInstance(this));
        }
      }
      return CommandLine.defaultFactory().create(type);
    } catch (Exception e) {
      throw new IllegalStateException("cannot make " + type, e);
    }
  }

  /** Connects, unless this session has already. */
  public GrapevineClient connect(ServerOptions options) {
    if (client == null) {
      ctrlC.interruptThisThread();
      silenceLibraries();
      client =
          options.isRemote()
              ? openAnother(options)
              : GrapevineClient.over(embed(options).channel());
    }
    return client;
  }

  /** Opens one more connection to a running server. The caller closes it. */
  public GrapevineClient openAnother(ServerOptions options) {
    Endpoint endpoint = options.endpoint(environment("GRAPEVINE_TOKEN"));
    try {
      return GrapevineClient.connect(endpoint);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(
          "cannot connect to "
              + endpoint
              + ": "
              + e.getMessage()
              + "; check --server and --tls-ca");
    }
  }

  /** The client of a session that has connected. */
  public GrapevineClient client() {
    return Objects.requireNonNull(client, "not connected");
  }

  /** The installed families. */
  public ListSolversResponse solvers(ServerOptions options) {
    if (solvers == null) {
      solvers = connect(options).listSolvers();
    }
    return solvers;
  }

  /** Whether the server has listed its families, so that its address and TLS are right. */
  public boolean hasReachedServer() {
    return solvers != null;
  }

  /** The family of this name. */
  public Solver solver(ServerOptions options, String family) {
    ListSolversResponse installed = solvers(options);
    List<String> names = installed.getSolversList().stream().map(Solver::getFamily).toList();
    if (names.contains(family)) {
      return installed.getSolvers(names.indexOf(family));
    }
    reportBrokenPlugins(options);
    throw CommandException.badInput(
        "unknown family '"
            + family
            + "' (installed: "
            + (names.isEmpty() ? "none" : String.join(", ", names))
            + ")"
            + Spelling.hint(family, names));
  }

  /** Warns of each plugin that is installed but does not work. */
  public void reportBrokenPlugins(ServerOptions options) {
    for (PluginFailure failure : solvers(options).getFailuresList()) {
      terminal.complain(
          "plugin " + failure.getPlugin() + " is not loaded: " + failure.getMessage());
    }
  }

  @Override
  public void close() {
    try {
      terminal.out().flush();
      ctrlC.acknowledge();
      if (client != null) {
        client.close();
      }
      if (embedded != null) {
        embedded.close();
      }
    } finally {
      ctrlC.finish();
    }
  }

  boolean isRemote() {
    return embedded == null;
  }

  private GrapevineServer.Embedded embed(ServerOptions options) {
    options.checkEmbedded();
    embedded =
        GrapevineServer.embedded(
            ServerSettings.defaults().plusPluginFolders(options.pluginFolders));
    return embedded;
  }

  /**
   * Netty and gRPC would log to the streams that carry results. Failures reach us as exceptions.
   */
  private static void silenceLibraries() {
    System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
    System.setProperty("slf4j.internal.verbosity", "WARN");
    LogManager.getLogManager().reset();
  }

  private static void shortenHelp(CommandLine command) {
    command.getCommandSpec().usageMessage().abbreviateSynopsis(true).sortOptions(false);
    command.getSubcommands().values().forEach(Session::shortenHelp);
  }
}
