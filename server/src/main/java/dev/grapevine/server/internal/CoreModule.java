package dev.grapevine.server.internal;

import com.google.inject.AbstractModule;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.Stage;
import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.SharingSettings;
import dev.grapevine.server.internal.files.FileService;
import dev.grapevine.server.internal.files.Uploads;
import dev.grapevine.server.internal.graphs.CurrentInputs;
import dev.grapevine.server.internal.graphs.GraphLoader;
import dev.grapevine.server.internal.graphs.GraphPages;
import dev.grapevine.server.internal.graphs.GraphService;
import dev.grapevine.server.internal.graphs.GraphStore;
import dev.grapevine.server.internal.graphs.LookupReader;
import dev.grapevine.server.internal.memory.Memory;
import dev.grapevine.server.internal.memory.SharedSamples;
import dev.grapevine.server.internal.plugins.Cluster;
import dev.grapevine.server.internal.plugins.PluginCatalog;
import dev.grapevine.server.internal.problems.MeteredLookupReader;
import dev.grapevine.server.internal.scheduling.Cores;
import dev.grapevine.server.internal.scheduling.Daemons;
import dev.grapevine.server.internal.scheduling.LongCalls;
import dev.grapevine.server.internal.scheduling.Scheduler;
import dev.grapevine.server.internal.solving.SolveRunner;
import dev.grapevine.server.internal.solving.SolverService;
import dev.grapevine.server.internal.solving.Watchdog;
import dev.grapevine.server.internal.storage.DataDirectory;
import dev.grapevine.server.internal.storage.DiskSpace;
import io.grpc.BindableService;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** What every server has, embedded or listening. */
public final class CoreModule extends AbstractModule {
  private final ServerSettings settings;

  private CoreModule(ServerSettings settings) {
    this.settings = settings;
  }

  /**
   * Builds every singleton now. The other module binds {@link Memory}, {@link Uploads} and {@link
   * SharingSettings}.
   */
  public static Injector injector(ServerSettings settings, Module hosting) {
    // Generated classes only slow the start: nothing is injected after it.
    System.getProperties().putIfAbsent("guice_bytecode_gen_option", "DISABLED");
    return Guice.createInjector(Stage.PRODUCTION, new CoreModule(settings), hosting);
  }

  /** The services that need no jobs. */
  public static List<BindableService> services(Injector injector) {
    return List.of(
        injector.getInstance(SolverService.class),
        injector.getInstance(GraphService.class),
        injector.getInstance(FileService.class));
  }

  /** The threads for gRPC's callbacks, which check requests and hear cancels but never solve. */
  public static ExecutorService handlerThreads(ServerSettings settings) {
    return Executors.newFixedThreadPool(Math.max(8, settings.threads()), Daemons.named("grpc"));
  }

  /** Cancels what still runs, and frees the plugins and the uploads. */
  public static void close(Injector injector) {
    injector.getInstance(Scheduler.class).close();
    injector.getInstance(Cores.class).close();
    injector.getInstance(Watchdog.class).close();
    injector.getInstance(Cluster.class).close();
    injector.getInstance(PluginCatalog.class).close();
    injector.getInstance(Uploads.class).close();
  }

  @Override
  protected void configure() {
    binder().requireExplicitBindings();
    binder().disableCircularProxies();
    bind(ServerSettings.class).toInstance(settings);
    bind(LookupReader.class).toInstance(new MeteredLookupReader());
    for (Class<?> part :
        List.of(
            PluginCatalog.class,
            Cluster.class,
            SharedSamples.class,
            Cores.class,
            Scheduler.class,
            Watchdog.class,
            LongCalls.class,
            DataDirectory.class,
            DiskSpace.class,
            CurrentInputs.class,
            GraphStore.class,
            GraphLoader.class,
            GraphPages.class,
            SolveRunner.class,
            SolverService.class,
            GraphService.class,
            FileService.class)) {
      bind(part).in(Singleton.class);
    }
  }
}
