package dev.grapevine.benchmarks.harness;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;

/** What a process has used, up to the last sample. Only Linux tells its memory. */
public final class Footprint {
  private static final double KIBIBYTES_IN_GIBIBYTE = 1 << 20;

  private final ProcessHandle process;
  private Duration processor = Duration.ZERO;
  private double resident;
  private double own;

  public Footprint(ProcessHandle process) {
    this.process = process;
  }

  /** The bytes under a folder whose files may come and go meanwhile. */
  public static long diskBytes(File file) {
    File[] children = file.listFiles();
    return children == null
        ? file.length()
        : Arrays.stream(children).mapToLong(Footprint::diskBytes).sum();
  }

  /** Looks at the process, unless it has ended. */
  public void sample() {
    processor = process.info().totalCpuDuration().orElse(processor);
    String status = status();
    if (status.contains("RssAnon:")) {
      resident = Bench.numberAfter("VmHWM:", status);
      own = Math.max(own, Bench.numberAfter("RssAnon:", status));
    }
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d s of processor time, a peak of %.1f GiB resident, %.1f GiB without mapped files",
        processor.toSeconds(),
        resident / KIBIBYTES_IN_GIBIBYTE,
        own / KIBIBYTES_IN_GIBIBYTE);
  }

  private String status() {
    try {
      return Files.readString(Path.of("/proc", Long.toString(process.pid()), "status"));
    } catch (IOException endedOrNotLinux) {
      return "";
    }
  }
}
