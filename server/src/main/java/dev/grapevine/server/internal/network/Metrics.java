package dev.grapevine.server.internal.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.inject.Injector;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.grapevine.server.internal.errors.Statuses;
import dev.grapevine.server.internal.files.FileService;
import dev.grapevine.server.internal.files.Uploads;
import dev.grapevine.server.internal.jobs.JobLog;
import dev.grapevine.server.internal.jobs.JobManager;
import dev.grapevine.server.internal.memory.Memory;
import dev.grapevine.server.internal.memory.SharedSamples;
import dev.grapevine.server.internal.scheduling.Daemons;
import dev.grapevine.server.internal.scheduling.Outbox;
import dev.grapevine.server.internal.scheduling.Scheduler;
import dev.grapevine.server.internal.solving.Watchdog;
import dev.grapevine.server.internal.storage.DiskSpace;
import dev.grapevine.v1.Job;
import dev.grapevine.v1.Result;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** Offers Prometheus metrics at {@code /metrics}. No label holds a client's text. */
final class Metrics implements AutoCloseable {
  private static final Duration[] BUCKETS =
      LongStream.of(10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final JvmGcMetrics collections = new JvmGcMetrics();
  private final ExecutorService threads = Executors.newFixedThreadPool(2, Daemons.named("metrics"));
  private final HttpServer http;

  Metrics(InetSocketAddress address, Injector parts) throws IOException {
    // By default, a client that stalls in the middle of a request holds a thread for ever.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "10");
    // Headers and body go separately, and would otherwise wait for each other's acknowledgment.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    http = HttpServer.create(address, 0);
    Memory memory = parts.getInstance(Memory.class);
    Scheduler scheduler = parts.getInstance(Scheduler.class);
    DiskSpace disk = parts.getInstance(DiskSpace.class);
    gauge("memory.budget.bytes", "The memory budget", memory::limit);
    gauge("memory.used.bytes", "What graphs, samples and requests hold", memory::used);
    gauge("memory.requests.bytes", "What running requests hold", memory::heldByRequests);
    gauge(
        "memory.samples.bytes",
        "What cached samples hold",
        parts.getInstance(SharedSamples.class)::bytes);
    gauge("requests.running", "Calls that load or solve now", scheduler::running);
    gauge("requests.queued", "Calls that wait for their turn", scheduler::queued);
    gauge(
        "jobs.unfinished",
        "Jobs that wait or run",
        parts.getInstance(JobManager.class)::unfinished);
    gauge(
        "memory.unread.bytes",
        "Large messages that clients have not read",
        parts.getInstance(Outbox.class)::bytes);
    gauge(
        "solvers.stuck",
        "Threads that a plugin does not give back",
        parts.getInstance(Watchdog.class)::stuckThreads);
    gauge("disk.free.bytes", "Free room on the disk of the data directory", disk::free);
    gauge("disk.reserve.bytes", "The part of it that is kept for job states", disk::reserve);
    gauge(
        "uploads.bytes",
        "What uploaded files take of that disk",
        parts.getInstance(Uploads.class)::bytes);
    gauge("uploads.open", "Uploads in progress", parts.getInstance(FileService.class)::openUploads);
    parts.getInstance(JobLog.class).listen(this::record);
    List.of(
            collections,
            new JvmMemoryMetrics(),
            new JvmThreadMetrics(),
            new ProcessorMetrics(),
            new FileDescriptorMetrics())
        .forEach(binder -> binder.bindTo(registry));
    http.createContext("/metrics", this::scrape);
    http.setExecutor(threads);
    http.start();
  }

  InetSocketAddress address() {
    return http.getAddress();
  }

  void record(CallLog.Entry call) {
    Timer.builder("grapevine.calls")
        .description("Calls that have ended")
        .tags("method", call.method(), "status", call.status().name())
        .serviceLevelObjectives(BUCKETS)
        .register(registry)
        .record(call.time());
    call.result().ifPresent(this::record);
  }

  private void record(Result result) {
    String family = result.getFamily();
    registry
        .counter("grapevine.results", "family", family, "stop", CallLog.stopOf(result))
        .increment();
    registry
        .counter("grapevine.samples", "family", family)
        .increment((double) result.getStats().getSamples());
    registry
        .counter("grapevine.cached.samples", "family", family)
        .increment((double) result.getStats().getCachedSamples());
  }

  private void record(Job job) {
    if (job.hasDelay()) {
      String reason = Statuses.name(job.getDelay().getCause().getReason());
      registry.counter("grapevine.jobs.delayed", "reason", reason).increment();
    } else {
      String state = job.getState().name().substring("JOB_STATE_".length());
      String reason = job.hasError() ? Statuses.name(job.getError().getReason()) : "NONE";
      registry.counter("grapevine.jobs.ended", "state", state, "reason", reason).increment();
    }
  }

  @Override
  public void close() {
    http.stop(0);
    threads.shutdown();
    collections.close();
    registry.close();
  }

  private void gauge(String name, String help, Supplier<Number> value) {
    Gauge.builder("grapevine." + name, value).description(help).register(registry);
  }

  private void scrape(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] text = registry.scrape().getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
      exchange.sendResponseHeaders(200, text.length);
      exchange.getResponseBody().write(text);
    }
  }
}
