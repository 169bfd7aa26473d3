package dev.grapevine.server.internal.storage;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/**
 * A file or a job's folder that no reader sees until it is complete. Its files must be on disk by
 * then.
 */
public record Draft(Path path, Closeable lock) implements Closeable {
  /** Puts it in the place of whatever file is at the target. */
  public void replace(Path target) throws IOException {
    makeParent(target);
    Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
    Disk.forceFolder(parent(target));
  }

  /**
   * Publishes a file under a name that is still free. Of two processes that try, one succeeds.
   *
   * @return whether the name was free
   */
  public boolean create(Path target) throws IOException {
    makeParent(target);
    try {
      link(target);
    } catch (FileAlreadyExistsException e) {
      return false;
    }
    Disk.forceFolder(parent(target));
    return true;
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      if (Files.isDirectory(path)) {
        new JobFolder(path).remove();
      } else {
        Files.deleteIfExists(path);
      }
    }
  }

  private void link(Path target) throws IOException {
    try {
      Files.createLink(target, path);
    } catch (IOException | UnsupportedOperationException e) {
      // With no hard links, the test for a free name and the rename are two steps.
      Files.move(path, target);
    }
  }

  private static void makeParent(Path target) throws IOException {
    if (!Files.isDirectory(parent(target))) {
      makeParent(parent(target));
      Disk.forceFolder(parent(Files.createDirectories(parent(target))));
    }
  }

  private static Path parent(Path path) {
    return Objects.requireNonNull(path.getParent());
  }
}
