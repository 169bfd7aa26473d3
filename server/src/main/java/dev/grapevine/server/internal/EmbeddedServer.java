package dev.grapevine.server.internal;

import com.google.inject.Injector;
import dev.grapevine.server.GrapevineServer;
import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.SharingSettings;
import dev.grapevine.server.internal.files.TemporaryPlace;
import dev.grapevine.server.internal.files.Uploads;
import dev.grapevine.server.internal.jobs.JobService;
import dev.grapevine.server.internal.jobs.JobStore;
import dev.grapevine.server.internal.memory.Memory;
import dev.grapevine.server.internal.problems.Question;
import dev.grapevine.server.internal.storage.DataDirectory;
import dev.grapevine.server.internal.storage.DiskSpace;
import io.grpc.BindableService;
import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.ExecutorService;

/**
 * A server in the caller's process. It starts with every command, so it loads only what it must.
 */
public final class EmbeddedServer implements GrapevineServer.Embedded {
  private final Injector injector;
  private final ExecutorService handlers;
  private final Server server;
  private final ManagedChannel channel;

  public EmbeddedServer(ServerSettings settings) {
    System.getProperties()
        .putIfAbsent("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
    System.getProperties().putIfAbsent("slf4j.internal.verbosity", "WARN");
    Uploads uploads = new Uploads(new TemporaryPlace(), Clock.systemUTC());
    injector =
        CoreModule.injector(
            settings,
            binder -> {
              binder.bind(Memory.class).toInstance(new Memory(settings.memoryBytes(), false));
              binder.bind(Uploads.class).toInstance(uploads);
              binder
                  .bind(SharingSettings.class)
                  .toInstance(SharingSettings.defaults().withMaxSolveTime(Question.NO_LIMIT));
            });
    handlers = CoreModule.handlerThreads(settings);
    String name = "grapevine-" + System.identityHashCode(this) + "-" + System.nanoTime();
    InProcessServerBuilder builder = InProcessServerBuilder.forName(name).executor(handlers);
    CoreModule.services(injector).forEach(builder::addService);
    builder.fallbackHandlerRegistry(new LazyService(this::storedJobs));
    try {
      server = builder.build().start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    channel = InProcessChannelBuilder.forName(name).build();
  }

  @Override
  public Channel channel() {
    return channel;
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.shutdownNow();
    CoreModule.close(injector);
    handlers.shutdown();
  }

  private BindableService storedJobs() {
    JobStore store =
        new JobStore(
            injector.getInstance(DataDirectory.class), injector.getInstance(DiskSpace.class));
    return new JobService(store, Optional.empty(), injector.getInstance(Memory.class));
  }
}
