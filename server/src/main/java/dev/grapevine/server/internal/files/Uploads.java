package dev.grapevine.server.internal.files;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_FILE_NOT_FOUND;

import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.server.internal.storage.DiskSpace;
import dev.grapevine.v1.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Uploaded files, kept on disk until the server stops. One that is unused for a day goes earlier,
 * and so do the least recently used while the disk is short of room or they total over 16 GiB. A
 * named client finds only its own.
 */
public final class Uploads implements DiskSpace.Cache, AutoCloseable {
  private static final Duration UNUSED_FOR = Duration.ofDays(1);

  /** A file this fresh gives way only to its own client: its request may be in the queue. */
  private static final Duration PROTECTED_FOR = Duration.ofMinutes(10);

  private static final long MOST_BYTES = 16L << 30;
  private static final int MOST_FILES = 100_000;
  private static final long LOW_DISK_BYTES = 1L << 30;

  private final Place place;
  private final Clock clock;

  /** In order of last use. */
  private final Map<Key, Kept> kept = new LinkedHashMap<>();

  private final Map<Caller, Long> bytesByOwner = new HashMap<>();

  /** Still being written. */
  private final Set<Path> open = new HashSet<>();

  /** Where uploads are written. */
  @FunctionalInterface
  public interface Place {
    /** A new name, in a folder that exists. */
    Path newFile() throws IOException;

    /** Removes whatever was made to hold the files. */
    default void close() {}
  }

  private record Key(Caller owner, String sha256) {}

  private record Kept(Path path, long size, Instant used) {}

  public Uploads(Place place, Clock clock) {
    this.place = place;
    this.clock = clock;
  }

  /** Where a client's file is, if it is here. Asking counts as a use. */
  public synchronized Optional<Path> find(Caller owner, File file) {
    Key key = new Key(owner, FileMessages.sha256(file));
    Kept found = kept.get(key);
    if (found == null) {
      return Optional.empty();
    }
    if (!Files.exists(found.path())) {
      drop(key);
      return Optional.empty();
    }
    kept.remove(key);
    kept.put(key, new Kept(found.path(), found.size(), clock.instant()));
    return Optional.of(found.path());
  }

  /** Likewise, or a refusal that tells the client to send it. */
  public Path require(Caller owner, File file) {
    return find(owner, file)
        .orElseThrow(
            () ->
                Failure.of(
                    ERROR_REASON_FILE_NOT_FOUND,
                    "the server does not hold %s; upload it and try again",
                    FileMessages.name(file)));
  }

  /** The size of the complete uploads. */
  public synchronized long bytes() {
    return bytesByOwner.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Drops what is too old, or too much. */
  public synchronized void expire() {
    boolean dropped = true;
    while (dropped) {
      dropped = dropOldest(UNUSED_FOR, key -> true) || (isCrowded() && dropOne());
    }
  }

  @Override
  public synchronized void trim(Caller owner, long mostBytes) {
    while (bytesByOwner.getOrDefault(owner, 0L) > mostBytes) {
      drop(
          kept.keySet().stream()
              .filter(key -> key.owner().equals(owner))
              .findFirst()
              .orElseThrow());
    }
  }

  @Override
  public synchronized boolean dropOne() {
    // The client that keeps the most gives way first.
    return bytesByOwner.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .filter(most -> dropOldest(PROTECTED_FOR, key -> key.owner().equals(most.getKey())))
            .isPresent()
        || dropOldest(PROTECTED_FOR, key -> true);
  }

  @Override
  public synchronized void close() {
    open.forEach(Disk::tidy);
    kept.values().forEach(file -> Disk.tidy(file.path()));
    place.close();
  }

  /** A new, empty file to write an upload to. */
  synchronized Path begin() throws IOException {
    Path path = Files.createFile(place.newFile());
    open.add(path);
    return path;
  }

  /** Drops an upload that will not be completed. */
  synchronized void discard(Path path) {
    open.remove(path);
    Disk.tidy(path);
  }

  /** Takes over a complete upload. */
  synchronized void add(Caller owner, String sha256, Path path, long size) {
    open.remove(path);
    if (find(owner, File.newBuilder().setSha256(sha256).build()).isPresent()) {
      Disk.tidy(path);
    } else {
      kept.put(new Key(owner, sha256), new Kept(path, size, clock.instant()));
      bytesByOwner.merge(owner, size, Long::sum);
    }
    expire();
  }

  private boolean isCrowded() {
    return bytes() > MOST_BYTES
        || kept.size() > MOST_FILES
        || kept.values().stream()
            .limit(1)
            .anyMatch(file -> file.path().toFile().getUsableSpace() < LOW_DISK_BYTES);
  }

  private boolean dropOldest(Duration unusedFor, Predicate<Key> among) {
    Optional<Key> oldest =
        kept.entrySet().stream()
            .filter(entry -> among.test(entry.getKey()))
            .findFirst()
            .filter(entry -> !entry.getValue().used().plus(unusedFor).isAfter(clock.instant()))
            .map(Map.Entry::getKey);
    oldest.ifPresent(this::drop);
    return oldest.isPresent();
  }

  private void drop(Key key) {
    Kept file = Objects.requireNonNull(kept.remove(key));
    bytesByOwner.merge(key.owner(), -file.size(), Long::sum);
    Disk.tidy(file.path());
  }
}
