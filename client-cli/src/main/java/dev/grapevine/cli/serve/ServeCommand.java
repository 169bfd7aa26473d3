package dev.grapevine.cli.serve;

import dev.grapevine.cli.session.Session;
import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.server.GrapevineServer;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Runs a server until the process is told to stop, and then drains it. */
@Command(
    name = "serve",
    header = "Run a server that many clients can share.",
    description = {
      "It prints \"listening on HOST:PORT\" and logs to standard error. SIGTERM and Ctrl-C drain it.",
      "Each option can also be set in the environment: --tls-cert as GRAPEVINE_TLS_CERT."
    })
public final class ServeCommand implements Callable<Integer> {
  private final Session session;

  @Mixin final NetworkOptions network = new NetworkOptions();
  @Mixin final ResourceOptions resources = new ResourceOptions();

  @Mixin final SharingOptions sharing = new SharingOptions();

  ServeCommand(Session session) {
    this.session = session;
  }

  @Spec
  void takeDefaultsFromEnvironment(CommandSpec spec) {
    spec.defaultValueProvider(
        argument ->
            argument instanceof OptionSpec option && !option.usageHelp()
                ? session.environment(variableOf(option)).orElse(null)
                : null);
  }

  @Override
  public Integer call() throws InterruptedException {
    GrapevineServer.Listening server = start();
    Runtime.getRuntime().addShutdownHook(new Thread(server::close, "drain"));
    session.terminal().out().println("listening on " + server.address());
    server
        .metricsAddress()
        .ifPresent(at -> session.terminal().out().println("metrics on http://" + at + "/metrics"));
    session.terminal().flush();
    server.awaitTermination();
    return 0;
  }

  private GrapevineServer.Listening start() {
    try {
      Optional<String> token = session.environment("GRAPEVINE_TOKEN");
      return GrapevineServer.listen(
          resources.settings(),
          network.settings(token),
          network.withReloading(sharing.settings(), token));
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw CommandException.failed(String.valueOf(e.getMessage()));
    }
  }

  private static String variableOf(OptionSpec option) {
    return "GRAPEVINE_"
        + option.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
  }
}
