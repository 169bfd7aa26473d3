package dev.grapevine.server.internal.plugins;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_UNAVAILABLE;

import dev.grapevine.engine.host.SampleBackend;
import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Waiting;
import dev.grapevine.server.internal.scheduling.Daemons;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's connection to its sample backend, if it has one. It is made when a solve needs it,
 * and made again after it fails, so the server outlives its cluster.
 */
public final class Cluster implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);

  private final Optional<ServerSettings.Backend> settings;
  private final PluginCatalog plugins;

  /** One thread, so that an old connection is closed before a new one opens. */
  private final ExecutorService connector =
      Executors.newSingleThreadExecutor(Daemons.named("cluster"));

  private @Nullable CompletableFuture<SampleBackend.Connection> connection;

  /** Why the last attempt to connect failed, if it did. */
  private volatile Optional<String> trouble = Optional.empty();

  @Inject
  Cluster(ServerSettings settings, PluginCatalog plugins) {
    this.settings = settings.backend();
    this.plugins = plugins;
  }

  /** Whether the last attempt to connect failed. */
  public boolean isOutOfReach() {
    return trouble.isPresent();
  }

  /**
   * Starts to connect unless it is connected, so that health and the log need no request to tell.
   */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void warmUp() {
    settings.ifPresent(this::attempt);
  }

  /**
   * Waits for the connection.
   *
   * @throws Failure if the backend is missing or out of reach
   */
  public Optional<SampleBackend.Connection> connect(Runnable checkpoint) {
    return settings.map(chosen -> Waiting.until(attempt(chosen), checkpoint));
  }

  /**
   * Lets go of a connection that has ended. One that only failed a solve still serves the others.
   */
  public synchronized void dropIfDead() {
    if (connection != null && connection.isDone() && !connection.isCompletedExceptionally()) {
      SampleBackend.Connection made = connection.join();
      if (!connector.isShutdown() && !made.isAlive()) {
        connection = null;
        connector.execute(made::close);
      }
    }
  }

  /** A connection that is still being made is closed as soon as it exists. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public synchronized void close() {
    connector.shutdown();
    if (connection != null) {
      connection.thenAccept(SampleBackend.Connection::close);
    }
  }

  private synchronized CompletableFuture<SampleBackend.Connection> attempt(
      ServerSettings.Backend chosen) {
    dropIfDead();
    if (connection == null || connection.isCompletedExceptionally()) {
      connection = CompletableFuture.supplyAsync(() -> open(chosen), connector);
    }
    return connection;
  }

  private SampleBackend.Connection open(ServerSettings.Backend chosen) {
    try {
      SampleBackend backend = plugins.backend(chosen.name());
      Thread.currentThread().setContextClassLoader(backend.getClass().getClassLoader());
      SampleBackend.Connection made = backend.connect(chosen.address(), chosen.settings());
      trouble = Optional.empty();
      return made;
    } catch (RuntimeException | LinkageError e) {
      String why =
          e instanceof Failure || e instanceof SampleBackend.UnavailableException
              ? e.getMessage()
              : "cannot connect to " + chosen.address() + ": " + e;
      if (trouble.filter(known -> known.equals(why)).isEmpty()) {
        LOG.error("{}", why);
      }
      trouble = Optional.of(String.valueOf(why));
      throw Failure.of(ERROR_REASON_UNAVAILABLE, "%s", why);
    }
  }
}
