package dev.grapevine.server.internal.network;

import com.google.common.base.Throwables;
import com.google.common.io.Closer;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import com.google.inject.Injector;
import dev.grapevine.server.GrapevineServer;
import dev.grapevine.server.ListenSettings;
import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.internal.CoreModule;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.jobs.JobExpiry;
import dev.grapevine.server.internal.jobs.JobRunner;
import dev.grapevine.server.internal.jobs.JobService;
import dev.grapevine.server.internal.memory.Memory;
import dev.grapevine.server.internal.memory.SharedSamples;
import dev.grapevine.server.internal.plugins.Cluster;
import dev.grapevine.server.internal.plugins.PluginCatalog;
import dev.grapevine.server.internal.scheduling.Daemons;
import dev.grapevine.server.internal.scheduling.Scheduler;
import dev.grapevine.server.internal.storage.DataDirectory;
import io.grpc.BindableService;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.TlsServerCredentials;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A server on a port, from taking its data directory to draining. */
public final class ListeningServer implements GrapevineServer.Listening {
  private static final Logger LOG = LoggerFactory.getLogger(ListeningServer.class);

  /** gRPC logs each failed connection with a stack trace. Held here, or the level is forgotten. */
  private static final java.util.logging.Logger GRPC_LOG =
      java.util.logging.Logger.getLogger("io.grpc");

  /** How long cancelled solves get to hand over their best answers, and clients to read them. */
  private static final Duration LAST_WORDS = Duration.ofSeconds(3);

  private static final int CALLS_PER_CONNECTION = 1024;
  private static final int DISK_THREADS = 8;

  private final ListenSettings listen;
  private final Closer resources;
  private final Scheduler scheduler;
  private final JobRunner jobs;
  private final HealthStatusManager health = new HealthStatusManager();
  private final Optional<Metrics> metrics;
  private final Server server;

  private ListeningServer(ServerSettings settings, ListenSettings listen, Closer resources)
      throws IOException {
    this.listen = listen;
    this.resources = resources;
    NettyServerBuilder builder = transport(listen);
    takeDataDirectory(settings, resources);
    Injector injector = CoreModule.injector(settings, new ListeningModule(listen));
    resources.register(() -> CoreModule.close(injector));
    scheduler = injector.getInstance(Scheduler.class);
    jobs = injector.getInstance(JobRunner.class);
    jobs.recover();
    expireJobs(injector.getInstance(JobExpiry.class), listen.keepJobs(), resources);
    Optional<Metrics> started = startMetrics(listen, injector, resources);
    metrics = started;

    ExecutorService handlers = CoreModule.handlerThreads(settings);
    resources.register(handlers::shutdown);
    ExecutorService disk = Executors.newFixedThreadPool(DISK_THREADS, Daemons.named("disk"));
    resources.register(disk::shutdown);
    List<BindableService> services = new ArrayList<>(CoreModule.services(injector));
    services.add(injector.getInstance(JobService.class));
    for (BindableService service : services) {
      builder.addService(service);
      health.setStatus(
          service.bindService().getServiceDescriptor().getName(), ServingStatus.SERVING);
    }
    builder
        .executor(handlers)
        .callExecutor(new DiskCalls(disk))
        .addService(health.getHealthService())
        .addService(ProtoReflectionServiceV1.newInstance())
        .addService(olderReflection())
        // The last interceptor runs first, so refused calls are logged too.
        .intercept(new TokenCheck(listen.tokens()))
        .intercept(new CallLog(call -> started.ifPresent(meters -> meters.record(call))));
    try {
      server = builder.build().start();
    } catch (IOException e) {
      throw cannotListen(listen.address(), "--port", e);
    }
    jobs.start();
    injector.getInstance(Cluster.class).warmUp();
    LOG.info(
        "serving {} with {} threads and {} MiB, data in {}",
        injector.getInstance(PluginCatalog.class).describe().getSolversList().stream()
            .map(dev.grapevine.v1.Solver::getFamily)
            .toList(),
        settings.threads(),
        settings.memoryBytes() >> 20,
        settings.dataDirectory().toAbsolutePath());
  }

  /** Starts a server, or leaves nothing running and throws. */
  public static ListeningServer start(ServerSettings settings, ListenSettings listen)
      throws IOException {
    GRPC_LOG.setLevel(java.util.logging.Level.WARNING);
    Closer resources = Closer.create();
    try {
      return new ListeningServer(settings, listen, resources);
    } catch (IOException | RuntimeException e) {
      resources.close();
      throw e;
    }
  }

  static String hostAndPort(InetSocketAddress address) {
    return HostAndPort.fromParts(
            InetAddresses.toAddrString(address.getAddress()), address.getPort())
        .toString();
  }

  @Override
  public String address() {
    return hostAndPort(new InetSocketAddress(listen.address().getAddress(), server.getPort()));
  }

  @Override
  public Optional<String> metricsAddress() {
    return metrics.map(meters -> hostAndPort(meters.address()));
  }

  @Override
  public void awaitTermination() throws InterruptedException {
    server.awaitTermination();
  }

  @Override
  public synchronized void close() {
    if (server.isShutdown()) {
      return;
    }
    LOG.info("draining for up to {} s", listen.drain().toSeconds());
    health.enterTerminalState();
    server.shutdown();
    try {
      awaitWork(listen.drain());
      scheduler.close();
      jobs.suspend();
      awaitWork(LAST_WORDS);
      server.awaitTermination(LAST_WORDS.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    server.shutdownNow();
    try {
      resources.close();
    } catch (IOException e) {
      LOG.warn("cannot release the data directory: {}", e.toString());
    }
    LOG.info("stopped");
  }

  private void awaitWork(Duration patience) throws InterruptedException {
    long start = System.nanoTime();
    jobs.beginDrain();
    scheduler.drain(patience);
    jobs.drain(patience.minusNanos(System.nanoTime() - start));
  }

  private static NettyServerBuilder transport(ListenSettings listen) {
    return listen
        .tls()
        .map(tls -> secured(listen.address(), tls))
        .orElseGet(
            () ->
                NettyServerBuilder.forAddress(listen.address(), InsecureServerCredentials.create()))
        .maxConcurrentCallsPerConnection(CALLS_PER_CONNECTION)
        // Pings find a client that vanished without closing, and so stop its solves.
        .keepAliveTime(30, TimeUnit.SECONDS)
        .keepAliveTimeout(20, TimeUnit.SECONDS)
        .permitKeepAliveTime(10, TimeUnit.SECONDS)
        .permitKeepAliveWithoutCalls(true);
  }

  private static NettyServerBuilder secured(InetSocketAddress address, ListenSettings.Tls tls) {
    try {
      return NettyServerBuilder.forAddress(
          address,
          TlsServerCredentials.create(tls.certificates().toFile(), tls.privateKey().toFile()));
    } catch (IOException | RuntimeException e) {
      throw new IllegalArgumentException(
          "cannot use --tls-cert and --tls-key ("
              + (e instanceof IOException ? e : Throwables.getRootCause(e)).getMessage()
              + "); they must be PEM files, with the key in unencrypted PKCS #8",
          e);
    }
  }

  private static void takeDataDirectory(ServerSettings settings, Closer resources)
      throws IOException {
    DataDirectory data = new DataDirectory(settings);
    try {
      resources.register(data.lock());
      data.sweep();
      data.sweepUploads();
    } catch (FileSystemException e) {
      throw new IOException(Failure.from(e).getMessage(), e);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private static void expireJobs(JobExpiry expiry, Duration keptFor, Closer resources) {
    expiry.run();
    long seconds = Math.max(1, Math.min(keptFor.toSeconds(), 600));
    ScheduledExecutorService timer =
        Executors.newSingleThreadScheduledExecutor(Daemons.named("expiry"));
    resources.register(timer::shutdownNow);
    timer.scheduleWithFixedDelay(expiry, seconds, seconds, TimeUnit.SECONDS);
  }

  private static Optional<Metrics> startMetrics(
      ListenSettings listen, Injector injector, Closer resources) throws IOException {
    if (listen.metrics().isEmpty()) {
      return Optional.empty();
    }
    try {
      Metrics metrics =
          new Metrics(
              listen.metrics().get(),
              injector.getInstance(Memory.class),
              injector.getInstance(SharedSamples.class),
              injector.getInstance(Scheduler.class),
              injector.getInstance(JobRunner.class));
      resources.register(metrics::close);
      return Optional.of(metrics);
    } catch (IOException e) {
      throw cannotListen(listen.metrics().get(), "--metrics-port", e);
    }
  }

  /** Many tools still ask only for the version before v1. */
  @SuppressWarnings("deprecation")
  private static BindableService olderReflection() {
    return ProtoReflectionService.newInstance();
  }

  private static IOException cannotListen(InetSocketAddress address, String option, Exception e) {
    return new IOException(
        String.format(
            "cannot listen on %s (%s); choose another %s",
            hostAndPort(address), Throwables.getRootCause(e).getMessage(), option),
        e);
  }
}
