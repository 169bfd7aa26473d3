package dev.grapevine.cli.serve;

import dev.grapevine.server.SharingSettings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How much of a server one client may take. */
final class SharingOptions {
  @Option(
      names = "--max-solve-time",
      paramLabel = "TIME",
      description = "Every solve ends after this long, with its best answer. Default: 24h.")
  @Nullable Duration maxSolveTime;

  @Option(
      names = "--upload-timeout",
      paramLabel = "TIME",
      description = "An upload that sends nothing for this long is dropped. Default: 2m.")
  @Nullable Duration uploadTimeout;

  @Option(
      names = "--client-jobs",
      paramLabel = "N",
      description = "How many unfinished jobs a named client may have. Default: 64.")
  @Nullable Integer clientJobs;

  @Option(
      names = "--client-storage",
      paramLabel = "SIZE",
      description = "What a named client may keep as graphs, jobs and uploads. Default: 16g.")
  @Nullable String clientStorage;

  @Option(
      names = "--disk-reserve",
      paramLabel = "SIZE",
      description =
          "Room on the disk that only job states may use. Default: 128m, or a tenth of a small disk.")
  @Nullable String diskReserve;

  SharingSettings settings() {
    SharingSettings settings = SharingSettings.defaults();
    if (maxSolveTime != null) {
      settings = settings.withMaxSolveTime(maxSolveTime);
    }
    if (uploadTimeout != null) {
      settings = settings.withUploadTimeout(uploadTimeout);
    }
    if (clientJobs != null) {
      settings =
          settings.withClientJobs(
              ResourceOptions.inRange("--client-jobs", clientJobs, 1, 1_000_000));
    }
    if (clientStorage != null) {
      settings = settings.withClientBytes(Sizes.bytes("--client-storage", clientStorage));
    }
    return diskReserve == null
        ? settings
        : settings.withDiskReserve(Sizes.bytes("--disk-reserve", diskReserve));
  }
}
