package dev.grapevine.server.internal.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder {@code tmp}. Beside each draft lies an empty file that its writer keeps locked, which
 * tells a draft in progress from one whose process died. A process id could not, since containers
 * that share a directory do not share ids.
 */
final class Drafts {
  private static final Logger LOG = LoggerFactory.getLogger(Drafts.class);
  private static final String LOCK_ENDING = ".lock";

  /** Release 1.0 began the name with its process id, and took no lock. */
  private static final Pattern NAME =
      Pattern.compile("(draft|[1-9]\\d{0,17})-" + DataDirectory.RANDOM_UUID);

  private static final Pattern LOCK =
      Pattern.compile("draft-" + DataDirectory.RANDOM_UUID + Pattern.quote(LOCK_ENDING));

  /** A draft with no lock to tell by is abandoned once it has not changed for this long. */
  private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

  private final Path folder;

  Drafts(Path folder) {
    this.folder = folder;
  }

  Draft begin() throws IOException {
    Path path = Disk.makeFolder(folder).resolve("draft-" + UUID.randomUUID());
    Path lockFile = Path.of(path + LOCK_ENDING);
    Optional<ProcessLock> lock;
    try {
      lock = ProcessLock.tryLock(lockFile);
    } catch (IOException e) {
      // Some file systems have no locks.
      Disk.tidy(lockFile);
      return new Draft(path, () -> {});
    }
    // A sweep may have taken the new file first.
    return lock.isPresent() ? new Draft(path, () -> unlock(lock.get(), lockFile)) : begin();
  }

  void sweep() throws IOException {
    for (Path path : Disk.list(folder)) {
      String name = String.valueOf(path.getFileName());
      try {
        if (LOCK.matcher(name).matches()) {
          removeIfUnlocked(path, path.resolveSibling(name.replace(LOCK_ENDING, "")));
        } else if (NAME.matcher(name).matches()
            && Files.notExists(Path.of(path + LOCK_ENDING))
            && Disk.modified(path).isBefore(Instant.now().minus(ABANDONED_AFTER))) {
          remove(path);
        }
      } catch (IOException e) {
        LOG.warn("cannot check or remove {}: {}", path, e.toString());
      }
    }
  }

  private static void removeIfUnlocked(Path lockFile, Path draft) throws IOException {
    if (Disk.isPlainFile(lockFile) && lockFile.toFile().length() == 0) {
      Optional<ProcessLock> lock = ProcessLock.tryLock(lockFile);
      if (lock.isPresent()) {
        try {
          remove(draft);
        } finally {
          unlock(lock.get(), lockFile);
        }
      }
    }
  }

  private static void unlock(ProcessLock lock, Path file) throws IOException {
    Disk.tidy(file);
    lock.close();
  }

  /** A name like a draft's is not proof enough, so the content must be a draft's too. */
  private static void remove(Path path) throws IOException {
    if (FileKind.isWrittenOrBegun(path) || isJobDraft(new JobFolder(path))) {
      new Draft(path, () -> {}).close();
    }
  }

  private static boolean isJobDraft(JobFolder folder) throws IOException {
    return folder.holdsNothingElse()
        && (!folder.exists() || folder.isOurs() || FileKind.isWrittenOrBegun(folder.request()));
  }
}
