package dev.grapevine.server.internal.storage;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_QUOTA_EXCEEDED;

import dev.grapevine.server.SharingSettings;
import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.errors.Wording;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Decides what may be stored. Uploads, graphs and new jobs leave a reserve on the disk, so that the
 * state of a job can always be written, and a named client stays within its limit.
 */
public final class DiskSpace {
  private static final long LARGEST_DEFAULT_RESERVE = 128 << 20;

  private static final long SMALL_RESULT = 64 << 10;

  private final DataDirectory data;
  private final SharingSettings settings;
  private final List<Store> stores = new CopyOnWriteArrayList<>();
  private final List<Cache> caches = new CopyOnWriteArrayList<>();
  private final Map<Caller, Usage> usages = new ConcurrentHashMap<>();

  /** Keeps files until their owner deletes them. */
  @FunctionalInterface
  public interface Store {
    /** The files of a named client, as {@link Disk#sizes} gives them. */
    Map<Object, Long> filesOf(Caller owner) throws IOException;
  }

  /** Keeps files that can be sent again. */
  public interface Cache {
    /** Drops a client's files, oldest first, until they take no more than this. */
    void trim(Caller owner, long mostBytes);

    /** Drops the oldest file that no request is about to need, and says whether there was one. */
    boolean dropOne();
  }

  @Inject
  public DiskSpace(DataDirectory data, SharingSettings settings) {
    this.data = data;
    this.settings = settings;
  }

  public void add(Store store) {
    stores.add(store);
  }

  public void add(Cache cache) {
    caches.add(cache);
  }

  /** Starts to count something that a client writes. Close it once that is stored or dropped. */
  public Claim open(Caller owner) {
    return new Claim(owner);
  }

  /** The free bytes of the data directory's disk. */
  public long free() {
    return existing(data.folder("tmp")).getUsableSpace();
  }

  public long reserve() {
    return reserve(existing(data.folder("tmp")));
  }

  /**
   * Refuses bytes that would eat into the reserve of a folder's disk.
   *
   * @throws Failure if they would
   */
  public void requireRoom(Path folder, long bytes) {
    java.io.File disk = existing(folder);
    // A file system that tells no size tells no free space either.
    while (disk.getTotalSpace() > 0 && disk.getUsableSpace() - bytes < reserve(disk)) {
      if (caches.stream().noneMatch(Cache::dropOne)) {
        throw Failure.diskFull();
      }
    }
  }

  /**
   * Likewise for a job's result, which may use half of the reserve, and all of it if it is small.
   */
  public void requireRoomForResult(long bytes) {
    if (bytes > SMALL_RESULT) {
      requireRoom(data.folder("tmp"), bytes - reserve() / 2);
    }
  }

  private long reserve(java.io.File disk) {
    return settings
        .diskReserve()
        .orElse(Math.min(LARGEST_DEFAULT_RESERVE, disk.getTotalSpace() / 10));
  }

  private static java.io.File existing(Path path) {
    Path parent = path.getParent();
    return parent == null || Files.exists(path) ? path.toFile() : existing(parent);
  }

  private long storedBy(Caller owner) {
    Map<Object, Long> files = new HashMap<>();
    try {
      for (Store store : stores) {
        files.putAll(store.filesOf(owner));
      }
    } catch (IOException e) {
      throw Failure.from(e);
    }
    return files.values().stream().mapToLong(Long::longValue).sum();
  }

  /** What one named client has stored, when last counted, and what it is writing. */
  private static final class Usage {
    long stored;
    long claimed;
    boolean counted;
  }

  /** The part of a client's limit that one upload, import or submission takes. */
  public final class Claim implements AutoCloseable {
    private final Caller owner;
    private final Usage usage;
    private long bytes;

    private Claim(Caller owner) {
      this.owner = owner;
      usage = usages.computeIfAbsent(owner, unused -> new Usage());
      growTo(0);
    }

    /**
     * Makes the claim this large, at the cost of the client's oldest uploads if need be.
     *
     * @throws Failure if the client would pass its limit even without them
     */
    public void growTo(long total) {
      if (!owner.isNamed()) {
        return;
      }
      synchronized (usage) {
        long claimed = usage.claimed + total - bytes;
        if (total == 0) {
          usage.counted = false;
        } else {
          long left = left(claimed);
          caches.forEach(cache -> cache.trim(owner, left));
        }
        usage.claimed = claimed;
        bytes = total;
      }
    }

    @Override
    public void close() {
      growTo(0);
    }

    private long left(long claimed) {
      long limit = settings.clientBytes();
      // Deletions are not reported, so a refusal rests on a fresh count.
      if (!usage.counted || usage.stored + claimed > limit) {
        usage.stored = storedBy(owner);
        usage.counted = true;
      }
      if (usage.stored + claimed > limit) {
        throw Failure.of(
            ERROR_REASON_QUOTA_EXCEEDED,
            "this would take %s past its limit of %s on the server, of which its graphs and jobs"
                + " hold %s; delete some, or ask for a higher --client-storage",
            owner.name(),
            Wording.mebibytes(limit),
            Wording.mebibytes(usage.stored));
      }
      return limit - usage.stored - claimed;
    }
  }
}
