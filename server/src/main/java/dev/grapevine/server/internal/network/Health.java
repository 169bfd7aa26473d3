package dev.grapevine.server.internal.network;

import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.plugins.Cluster;
import dev.grapevine.server.internal.plugins.PluginCatalog;
import dev.grapevine.server.internal.scheduling.Cores;
import dev.grapevine.server.internal.solving.Watchdog;
import dev.grapevine.server.internal.storage.DataDirectory;
import dev.grapevine.server.internal.storage.DiskSpace;
import dev.grapevine.v1.FileServiceGrpc;
import dev.grapevine.v1.GraphServiceGrpc;
import dev.grapevine.v1.JobServiceGrpc;
import dev.grapevine.v1.SolverServiceGrpc;
import io.grpc.BindableService;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.protobuf.services.HealthStatusManager;
import jakarta.inject.Inject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps gRPC's health service true: a service is serving only while its calls can succeed. */
final class Health implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Health.class);

  /** An upload stops a chunk short of the reserve, and the disk is full all the same. */
  private static final long ROOM_TO_SERVE = 1 << 20;

  private final HealthStatusManager statuses = new HealthStatusManager();
  private final Map<String, Optional<String>> troubles = new HashMap<>();
  private final PluginCatalog plugins;
  private final Watchdog watchdog;
  private final Cores cores;
  private final Cluster cluster;
  private final DataDirectory data;
  private final DiskSpace space;

  @Inject
  Health(
      PluginCatalog plugins,
      Watchdog watchdog,
      Cores cores,
      Cluster cluster,
      DataDirectory data,
      DiskSpace space) {
    this.plugins = plugins;
    this.watchdog = watchdog;
    this.cores = cores;
    this.cluster = cluster;
    this.data = data;
    this.space = space;
  }

  BindableService service() {
    return statuses.getHealthService();
  }

  /** Says for good that the server takes no more calls. */
  void stop() {
    statuses.enterTerminalState();
  }

  /** The server as a whole goes by its solves: a restart would not give its disk more room. */
  @Override
  public void run() {
    Optional<String> solving = solvingTrouble();
    Optional<String> storing = storingTrouble();
    set(HealthStatusManager.SERVICE_NAME_ALL_SERVICES, solving);
    set(SolverServiceGrpc.SERVICE_NAME, solving);
    set(FileServiceGrpc.SERVICE_NAME, storing);
    set(GraphServiceGrpc.SERVICE_NAME, storing);
    set(JobServiceGrpc.SERVICE_NAME, solving.or(() -> storing));
  }

  private Optional<String> solvingTrouble() {
    if (2 * watchdog.stuckThreads() >= cores.count()) {
      return Optional.of("stuck plugins hold half of the cores or more");
    }
    if (cluster.isOutOfReach()) {
      return Optional.of("the cluster is out of reach");
    }
    return plugins.describe().getSolversCount() == 0
        ? Optional.of("no plugin offers a family")
        : Optional.empty();
  }

  private Optional<String> storingTrouble() {
    Path drafts = data.folder("tmp");
    if (Files.exists(drafts) && !(Files.isDirectory(drafts) && Files.isWritable(drafts))) {
      return Optional.of("the data directory cannot be written");
    }
    try {
      space.requireRoom(drafts, ROOM_TO_SERVE);
      return Optional.empty();
    } catch (Failure e) {
      return Optional.of("the disk is full up to its reserve");
    }
  }

  private void set(String service, Optional<String> trouble) {
    Optional<String> before =
        Objects.requireNonNullElse(troubles.put(service, trouble), Optional.empty());
    if (!service.isEmpty() && !before.equals(trouble)) {
      LOG.warn(
          "{} is {}", service, trouble.map(why -> "not serving: " + why).orElse("serving again"));
    }
    statuses.setStatus(
        service, trouble.isEmpty() ? ServingStatus.SERVING : ServingStatus.NOT_SERVING);
  }
}
