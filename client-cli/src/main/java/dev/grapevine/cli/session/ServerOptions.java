package dev.grapevine.cli.session;

import dev.grapevine.cli.terminal.CommandException;
import dev.grapevine.client.Endpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which server a command talks to. */
public final class ServerOptions {
  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      order = 900,
      description = "Use a running server, and not one in this process.")
  @Nullable String address;

  @Option(names = "--tls", order = 901, description = "Talk to the server over TLS.")
  boolean tls;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      order = 902,
      description = "Use TLS, and trust the certificates in this PEM file.")
  @Nullable Path authorities;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      order = 903,
      description = "Holds the server's bearer token. Default: the variable GRAPEVINE_TOKEN.")
  @Nullable Path tokenFile;

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      order = 904,
      description = "Without --server, also load the plugins in this folder.")
  List<Path> pluginFolders = new ArrayList<>();

  public boolean isRemote() {
    return address != null;
  }

  /** Refuses what makes no sense for a server in this process. */
  void checkEmbedded() {
    if (tls || authorities != null || tokenFile != null) {
      throw CommandException.badInput("--tls, --tls-ca and --token-file need --server HOST:PORT");
    }
    for (Path folder : pluginFolders) {
      if (!Files.isDirectory(folder)) {
        throw CommandException.badInput("--plugins: there is no folder " + folder);
      }
    }
  }

  /** The running server that was named. */
  Endpoint endpoint(Optional<String> tokenOfEnvironment) {
    if (!pluginFolders.isEmpty()) {
      throw CommandException.badInput(
          "a running server has its own plugins; give --plugins to 'serve'");
    }
    Endpoint endpoint;
    try {
      endpoint = secure(Endpoint.of(Objects.requireNonNull(address)));
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput("--server: " + e.getMessage());
    }
    try {
      return token().or(() -> tokenOfEnvironment).map(endpoint::withToken).orElse(endpoint);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(
          e.getMessage() + "; check --tls, and --token-file or GRAPEVINE_TOKEN");
    }
  }

  private Endpoint secure(Endpoint plain) {
    if (authorities == null) {
      return tls ? plain.withTls() : plain;
    }
    try {
      return plain.withTls(authorities);
    } catch (IOException e) {
      throw CommandException.unreadable(authorities, e);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput("--tls-ca: " + e.getMessage());
    }
  }

  /** The first token of the file, so that a server's own list of tokens will do. */
  private Optional<String> token() {
    return Optional.ofNullable(tokenFile).map(TokenFile::first);
  }
}
