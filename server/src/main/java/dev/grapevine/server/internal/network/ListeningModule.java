package dev.grapevine.server.internal.network;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.grapevine.server.ListenSettings;
import dev.grapevine.server.ServerSettings;
import dev.grapevine.server.SharingSettings;
import dev.grapevine.server.internal.files.Uploads;
import dev.grapevine.server.internal.jobs.JobExpiry;
import dev.grapevine.server.internal.jobs.JobLog;
import dev.grapevine.server.internal.jobs.JobManager;
import dev.grapevine.server.internal.jobs.JobRunner;
import dev.grapevine.server.internal.jobs.JobService;
import dev.grapevine.server.internal.jobs.JobStore;
import dev.grapevine.server.internal.memory.Memory;
import dev.grapevine.server.internal.scheduling.Outbox;
import dev.grapevine.server.internal.storage.DataDirectory;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** What a listening server adds to the core: a budget for many clients, uploads and jobs. */
final class ListeningModule extends AbstractModule {
  private final ListenSettings listen;
  private final SharingSettings sharing;

  ListeningModule(ListenSettings listen, SharingSettings sharing) {
    this.sharing = sharing;
    this.listen = listen;
  }

  @Override
  protected void configure() {
    bind(ListenSettings.class).toInstance(listen);
    bind(SharingSettings.class).toInstance(sharing);
    for (Class<?> part :
        List.of(
            Outbox.class,
            Health.class,
            JobStore.class,
            JobLog.class,
            JobRunner.class,
            JobManager.class,
            JobExpiry.class)) {
      bind(part).in(Singleton.class);
    }
  }

  @Provides
  @Singleton
  static Memory memory(ServerSettings settings) {
    return new Memory(settings.memoryBytes(), true);
  }

  /** On the same disk as the jobs, which can then keep an upload without copying it. */
  @Provides
  @Singleton
  static Uploads uploads(DataDirectory data) {
    return new Uploads(data::newUpload, Clock.systemUTC());
  }

  @Provides
  @Singleton
  static JobService jobs(JobStore store, JobManager manager, Memory memory) {
    return new JobService(store, Optional.of(manager), memory);
  }
}
