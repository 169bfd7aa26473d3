package dev.grapevine.cli.session;

import com.google.protobuf.MessageOrBuilder;
import dev.grapevine.cli.terminal.Json;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.client.GrapevineClient;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A short command that asks the server one thing, and prints the answer in words or as JSON. */
public abstract class ServerCommand implements Runnable {
  protected final Session session;
  protected final Terminal terminal;

  @Option(names = "--json", order = 500, description = "Print JSON.")
  boolean json;

  @Mixin final ServerOptions server = new ServerOptions();

  protected ServerCommand(Session session) {
    this.session = session;
    this.terminal = session.terminal();
  }

  @Override
  public final void run() {
    run(session.connect(server));
  }

  protected abstract void run(GrapevineClient client);

  protected void print(MessageOrBuilder message, Runnable inWords) {
    if (json) {
      Json.print(terminal, message);
    } else {
      inWords.run();
    }
  }
}
