package dev.grapevine.server.internal.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** File operations that put up with another process removing the same files. */
public final class Disk {
  private static final Logger LOG = LoggerFactory.getLogger(Disk.class);

  private Disk() {}

  /** What a folder holds, by name; nothing if there is no such folder. */
  public static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  /** Removes a file, or a folder with all that it holds. It follows no link. */
  public static void remove(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path inside : list(path)) {
        remove(inside);
      }
    }
    Files.deleteIfExists(path);
  }

  /** Removes what is only in the way, and logs it if that fails. */
  public static void tidy(Path path) {
    try {
      remove(path);
    } catch (IOException e) {
      LOG.warn("cannot remove {}: {}", path, e.toString());
    }
  }

  /** When a file last changed; the epoch if it is gone. */
  public static Instant modified(Path file) {
    return Instant.ofEpochMilli(file.toFile().lastModified());
  }

  /** Gives a file that never changes a second name, safely on disk, without copying if it can. */
  public static void keep(Path file, Path name) throws IOException {
    try {
      Files.createLink(name, file);
    } catch (IOException | UnsupportedOperationException e) {
      Files.copy(file, name);
    }
    try (FileChannel kept = FileChannel.open(name, StandardOpenOption.WRITE)) {
      kept.force(true);
    }
  }

  /** Makes the names in a folder survive a loss of power. */
  public static void forceFolder(Path folder) {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException e) {
      // Windows cannot open a folder, and journals its names anyway.
      LOG.debug("cannot force {}: {}", folder, e.toString());
    }
  }
}
