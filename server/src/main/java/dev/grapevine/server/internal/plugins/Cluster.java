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

  @Inject
  Cluster(ServerSettings settings, PluginCatalog plugins) {
    this.settings = settings.backend();
    this.plugins = plugins;
  }

  /** Starts to connect, so that a wrong address shows in the log before the first request. */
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

  /** Drops a connection that has failed. */
  public synchronized void lost(SampleBackend.Connection failed) {
    if (connection != null && !connection.isCompletedExceptionally() && connection.isDone()) {
      if (connection.join().equals(failed)) {
        connection = null;
        connector.execute(failed::close);
      }
    }
  }

  @Override
  public synchronized void close() {
    connector.shutdown();
    if (connection != null && !connection.isCompletedExceptionally() && connection.isDone()) {
      connection.join().close();
    }
  }

  private synchronized CompletableFuture<SampleBackend.Connection> attempt(
      ServerSettings.Backend chosen) {
    if (connection == null || connection.isCompletedExceptionally()) {
      connection = CompletableFuture.supplyAsync(() -> open(chosen), connector);
    }
    return connection;
  }

  private SampleBackend.Connection open(ServerSettings.Backend chosen) {
    try {
      SampleBackend backend = plugins.backend(chosen.name());
      Thread.currentThread().setContextClassLoader(backend.getClass().getClassLoader());
      return backend.connect(chosen.address(), chosen.settings());
    } catch (RuntimeException | LinkageError e) {
      String why =
          e instanceof Failure || e instanceof SampleBackend.UnavailableException
              ? e.getMessage()
              : "cannot connect to " + chosen.address() + ": " + e;
      LOG.error("{}", why);
      throw Failure.of(ERROR_REASON_UNAVAILABLE, "%s", why);
    }
  }
}
