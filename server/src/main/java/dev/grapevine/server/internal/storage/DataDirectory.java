package dev.grapevine.server.internal.storage;

import dev.grapevine.server.ServerSettings;
import jakarta.inject.Inject;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where graphs and jobs are kept. Nothing in it is ever changed in place: a file is written under
 * {@code tmp}, forced to disk and then renamed, so any number of processes may read and import.
 */
public final class DataDirectory {
  private static final Duration ABANDONED_AFTER = Duration.ofDays(1);
  private static final Pattern DRAFT = Pattern.compile("(\\d{1,18})-.*");

  private final Path root;

  /** Touches nothing yet. */
  @Inject
  public DataDirectory(ServerSettings settings) {
    root = settings.dataDirectory().toAbsolutePath();
  }

  /** A folder of the directory, which may not exist yet. */
  public Path folder(String name) {
    return root.resolve(name);
  }

  /** A new name for a file or folder, which is removed on closing unless it was published. */
  public Draft draft() throws IOException {
    Path folder = Files.createDirectories(folder("tmp"));
    return new Draft(folder.resolve(ProcessHandle.current().pid() + "-" + UUID.randomUUID()));
  }

  /** Removes the drafts of processes that died. */
  public void sweep() throws IOException {
    for (Path draft : Disk.list(folder("tmp"))) {
      Matcher name = DRAFT.matcher(draft.getFileName().toString());
      // A process id can be used again, hence the rule by age.
      if (name.matches()
          && (ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()
              || Disk.modified(draft).isBefore(Instant.now().minus(ABANDONED_AFTER)))) {
        Disk.remove(draft);
      }
    }
  }

  /**
   * Becomes the only server of this directory, until the result is closed or the process ends.
   *
   * @throws IOException if there is another
   */
  public Closeable lock() throws IOException {
    FileChannel file =
        FileChannel.open(
            Files.createDirectories(root).resolve("serve.lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
    if (!tryLock(file)) {
      file.close();
      throw new IOException(
          "another server uses " + root + "; stop it, or give this one another --data-dir");
    }
    return file;
  }

  private static boolean tryLock(FileChannel file) throws IOException {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }
}
