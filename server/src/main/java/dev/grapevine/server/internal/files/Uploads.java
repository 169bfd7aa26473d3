package dev.grapevine.server.internal.files;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_FILE_NOT_FOUND;

import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.v1.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Uploaded files, kept on disk until the server stops. One that is unused for a day goes earlier,
 * and so do the least recently used while the disk is short of room or they total over 16 GiB.
 */
public final class Uploads implements AutoCloseable {
  private static final Duration UNUSED_FOR = Duration.ofDays(1);

  /** A file this fresh stays in any case: its request may be on the way, or in the queue. */
  private static final Duration PROTECTED_FOR = Duration.ofMinutes(10);

  private static final long MOST_BYTES = 16L << 30;
  private static final long LOW_DISK_BYTES = 1L << 30;

  private final Place place;
  private final Clock clock;

  /** By hash, in order of last use. */
  private final Map<String, Kept> kept = new LinkedHashMap<>();

  /** Still being written. */
  private final Set<Path> open = new HashSet<>();

  private long bytes;

  /** Where uploads are written. */
  @FunctionalInterface
  public interface Place {
    /** A new name, in a folder that exists. */
    Path newFile() throws IOException;

    /** Removes whatever was made to hold the files. */
    default void close() {}
  }

  private record Kept(Path path, long size, Instant used) {}

  public Uploads(Place place, Clock clock) {
    this.place = place;
    this.clock = clock;
  }

  /** Where a file is, if it is here. Asking counts as a use. */
  public synchronized Optional<Path> find(File file) {
    String sha256 = FileMessages.sha256(file);
    Kept found = kept.remove(sha256);
    if (found == null) {
      return Optional.empty();
    }
    if (!Files.exists(found.path())) {
      bytes -= found.size();
      return Optional.empty();
    }
    kept.put(sha256, new Kept(found.path(), found.size(), clock.instant()));
    return Optional.of(found.path());
  }

  /** Likewise, or a refusal that tells the client to send it. */
  public Path require(File file) {
    return find(file)
        .orElseThrow(
            () ->
                Failure.of(
                    ERROR_REASON_FILE_NOT_FOUND,
                    "the server does not hold %s; upload it and try again",
                    FileMessages.name(file)));
  }

  @Override
  public synchronized void close() {
    open.forEach(Disk::tidy);
    kept.values().forEach(file -> Disk.tidy(file.path()));
    place.close();
  }

  /** A new name to write an upload under. */
  synchronized Path begin() throws IOException {
    Path path = place.newFile();
    expire(Objects.requireNonNull(path.getParent()));
    open.add(path);
    return path;
  }

  /** Drops an upload that will not be completed. */
  synchronized void discard(Path path) {
    open.remove(path);
    Disk.tidy(path);
  }

  /** Takes over a complete upload. */
  synchronized void add(String sha256, Path path, long size) {
    open.remove(path);
    if (find(File.newBuilder().setSha256(sha256).build()).isPresent()) {
      Disk.tidy(path);
    } else {
      kept.put(sha256, new Kept(path, size, clock.instant()));
      bytes += size;
    }
  }

  private void expire(Path disk) {
    for (Iterator<Kept> oldest = kept.values().iterator(); oldest.hasNext(); ) {
      Kept file = oldest.next();
      boolean crowded = bytes > MOST_BYTES || disk.toFile().getUsableSpace() < LOW_DISK_BYTES;
      if (file.used().plus(crowded ? PROTECTED_FOR : UNUSED_FOR).isAfter(clock.instant())) {
        return;
      }
      oldest.remove();
      bytes -= file.size();
      Disk.tidy(file.path());
    }
  }
}
