package dev.grapevine.server.internal.storage;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A lock on a file, which the system frees when its process ends, in whatever container that ran.
 */
final class ProcessLock implements Closeable {
  /**
   * Closing any channel to a file frees all of this process's locks on it, so a file that is locked
   * here must not even be opened again.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private static final List<ProcessLock> NEVER_CLOSED = new CopyOnWriteArrayList<>();

  private final Path file;
  private final FileChannel channel;

  private ProcessLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Locks a file, which it makes if need be, unless this process or another holds it. */
  static Optional<ProcessLock> tryLock(Path path) throws IOException {
    Path file = Objects.requireNonNull(path.getParent()).toRealPath().resolve(path.getFileName());
    if (!HELD.add(file)) {
      return Optional.empty();
    }
    ProcessLock lock;
    try {
      lock =
          new ProcessLock(
              file, FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
    } catch (IOException | RuntimeException e) {
      HELD.remove(file);
      throw e;
    }
    boolean locked;
    try {
      locked = lock.channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      // Another class loader's copy of this class holds it, so this channel must never close.
      NEVER_CLOSED.add(lock);
      return Optional.empty();
    } catch (IOException e) {
      lock.close();
      throw e;
    }
    if (!locked) {
      lock.close();
    }
    return locked ? Optional.of(lock) : Optional.empty();
  }

  @Override
  public synchronized void close() throws IOException {
    if (channel.isOpen()) {
      try {
        channel.close();
      } finally {
        HELD.remove(file);
      }
    }
  }
}
