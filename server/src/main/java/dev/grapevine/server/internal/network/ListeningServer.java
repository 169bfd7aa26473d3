package dev.grapevine.server.internal.network;

import com.google.common.base.Throwables;
import com.google.common.io.Closer;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import com.google.inject.Injector;
import dev.grapevine.server.GrapevineServer;
import dev.grapevine.server.ListenSettings;
import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.SharingSettings;
import dev.grapevine.server.internal.CoreModule;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.files.FileService;
import dev.grapevine.server.internal.jobs.JobExpiry;
import dev.grapevine.server.internal.jobs.JobManager;
import dev.grapevine.server.internal.jobs.JobService;
import dev.grapevine.server.internal.plugins.Cluster;
import dev.grapevine.server.internal.plugins.PluginCatalog;
import dev.grapevine.server.internal.scheduling.Outbox;
import dev.grapevine.server.internal.scheduling.Scheduler;
import dev.grapevine.server.internal.storage.DataDirectory;
import io.grpc.BindableService;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A server on a port, from taking its data directory to draining. */
public final class ListeningServer implements GrapevineServer.Listening {
  private static final Logger LOG = LoggerFactory.getLogger(ListeningServer.class);

  /** How long cancelled solves get to hand over their best answers, and clients to read them. */
  private static final Duration LAST_WORDS = Duration.ofSeconds(3);

  private static final int CALLS_PER_CONNECTION = 1024;
  private static final Duration OFTEN = Duration.ofMillis(500);
  private static final Duration RECONNECT_AFTER = Duration.ofSeconds(15);
  private static final Duration SELDOM = Duration.ofMinutes(10);

  private final ListenSettings listen;
  private final Closer resources;
  private final Scheduler scheduler;
  private final JobManager jobs;
  private final Health health;
  private final Optional<Metrics> metrics;
  private final Server server;

  private ListeningServer(
      ServerSettings settings, ListenSettings listen, SharingSettings sharing, Closer resources)
      throws IOException {
    this.listen = listen;
    this.resources = resources;
    Optional<TlsIdentity> tls = listen.tls().map(TlsIdentity::new);
    takeDataDirectory(settings, resources);
    Injector injector = CoreModule.injector(settings, new ListeningModule(listen, sharing));
    resources.register(() -> CoreModule.close(injector));
    scheduler = injector.getInstance(Scheduler.class);
    health = injector.getInstance(Health.class);
    Optional<Metrics> started = startMetrics(listen, injector, resources);
    metrics = started;
    jobs = injector.getInstance(JobManager.class);
    jobs.recover();
    TokenCheck tokens = new TokenCheck(listen, sharing);
    Chores chores = resources.register(new Chores());
    chores.repeat("tokens", OFTEN, tokens::run);
    tls.ifPresent(identity -> chores.repeat("tls", OFTEN, identity::run));
    keepHouse(chores, injector);

    NettyServerBuilder builder = transport(listen.address(), tls);
    CoreModule.services(injector).forEach(builder::addService);
    Outbox outbox = injector.getInstance(Outbox.class);
    resources.register(outbox::close);
    ExecutorService handlers = CoreModule.handlerThreads(settings);
    resources.register(handlers::shutdown);
    builder
        .executor(handlers)
        .callExecutor(new DiskCalls(tokens))
        .addStreamTracerFactory(outbox)
        .addService(injector.getInstance(JobService.class))
        .addService(health.service())
        .addService(ProtoReflectionServiceV1.newInstance())
        .addService(olderReflection())
        // The last interceptor runs first, so refused calls are logged too.
        .intercept(new SlowRefusals())
        .intercept(tokens)
        .intercept(new CallLog(tokens, call -> started.ifPresent(meters -> meters.record(call))));
    try {
      server = builder.build().start();
    } catch (IOException e) {
      throw cannotListen(listen.address(), "--port", e);
    }
    jobs.start();
    chores.repeat("cluster", RECONNECT_AFTER, injector.getInstance(Cluster.class)::warmUp);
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
  public static ListeningServer start(
      ServerSettings settings, ListenSettings listen, SharingSettings sharing) throws IOException {
    GrpcLog.redirect();
    Closer resources = Closer.create();
    try {
      return new ListeningServer(settings, listen, sharing, resources);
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
    health.stop();
    server.shutdown();
    jobs.beginDrain();
    LOG.info("draining for up to {} s", listen.drain().toSeconds());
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
    scheduler.drain(patience);
    jobs.drain(patience.minusNanos(System.nanoTime() - start));
  }

  private static NettyServerBuilder transport(
      InetSocketAddress address, Optional<TlsIdentity> tls) {
    return NettyServerBuilder.forAddress(
            address, tls.map(TlsIdentity::credentials).orElseGet(InsecureServerCredentials::create))
        .maxConcurrentCallsPerConnection(CALLS_PER_CONNECTION)
        // Pings find a client that vanished without closing, and so stop its solves.
        .keepAliveTime(30, TimeUnit.SECONDS)
        .keepAliveTimeout(20, TimeUnit.SECONDS)
        .permitKeepAliveTime(10, TimeUnit.SECONDS)
        .permitKeepAliveWithoutCalls(true);
  }

  private static void takeDataDirectory(ServerSettings settings, Closer resources)
      throws IOException {
    DataDirectory data = new DataDirectory(settings);
    try {
      resources.register(data.lock());
      data.sweepUploads();
    } catch (FileSystemException e) {
      throw new IOException(Failure.from(e).getMessage(), e);
    }
  }

  private static void keepHouse(Chores chores, Injector injector) {
    Duration keptFor = injector.getInstance(ListenSettings.class).keepJobs();
    Duration expiry = Collections.max(List.of(OFTEN, Collections.min(List.of(keptFor, SELDOM))));
    chores.repeat("drafts", SELDOM, injector.getInstance(DataDirectory.class)::sweep);
    chores.repeat("expiry", expiry, injector.getInstance(JobExpiry.class)::run);
    chores.repeat("uploads", OFTEN, injector.getInstance(FileService.class)::expire);
    chores.repeat("health", OFTEN, injector.getInstance(Health.class)::run);
  }

  private static Optional<Metrics> startMetrics(
      ListenSettings listen, Injector injector, Closer resources) throws IOException {
    if (listen.metrics().isEmpty()) {
      return Optional.empty();
    }
    try {
      Metrics metrics = new Metrics(listen.metrics().get(), injector);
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
