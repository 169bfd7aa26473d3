package dev.grapevine.server.internal.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * File operations that put up with another process removing the same files. None removes a folder
 * with its content, since a user may keep files in any folder.
 */
public final class Disk {
  private static final Logger LOG = LoggerFactory.getLogger(Disk.class);

  /** Windows cannot open a folder, and journals its names anyway. */
  private static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");

  /** How some network file systems say that they never force a folder. That is no failure. */
  private static final Pattern NOT_OFFERED =
      Pattern.compile("Invalid argument|Operation not supported|Function not implemented");

  private Disk() {}

  /** What a folder holds, by name; nothing if there is no such folder. */
  public static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    } catch (NoSuchFileException | NotDirectoryException e) {
      return List.of();
    }
  }

  /** The plain files of a folder whose names match. */
  public static List<Path> files(Path folder, Pattern name) throws IOException {
    return list(folder).stream()
        .filter(path -> name.matcher(String.valueOf(path.getFileName())).matches())
        .filter(Disk::isPlainFile)
        .toList();
  }

  /** Whether it is a file and no link to one. A server makes no symbolic links. */
  public static boolean isPlainFile(Path path) {
    return Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS);
  }

  /** Makes a folder, unless it is there or a link leads to one, which some JDKs would refuse. */
  public static Path makeFolder(Path folder) throws IOException {
    return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
  }

  /** Removes an empty folder, but no link to one. */
  public static void removeIfEmpty(Path folder) throws IOException {
    try {
      if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
        Files.deleteIfExists(folder);
      }
    } catch (DirectoryNotEmptyException e) {
      LOG.info("leaving {}, which holds files that grapevine did not write", folder);
    }
  }

  /** Removes a file or an empty folder that is only in the way, and logs it if that fails. */
  public static void tidy(Path path) {
    try {
      Files.deleteIfExists(path);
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
  public static void forceFolder(Path folder) throws IOException {
    if (WINDOWS) {
      return;
    }
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException e) {
      if (!NOT_OFFERED.matcher(String.valueOf(e.getMessage())).lookingAt()) {
        throw e;
      }
    }
  }

  /** The room that removing a file gives back, which is none if it has another link. */
  public static long freedByRemoving(Path file) {
    try {
      return Files.getAttribute(file, "unix:nlink").equals(1) ? Files.size(file) : 0;
    } catch (IOException | UnsupportedOperationException e) {
      return 0;
    }
  }

  /** The sizes of those files that exist, by a key that two links to one file share. */
  public static Map<Object, Long> sizes(List<Path> files) throws IOException {
    Map<Object, Long> sizes = new HashMap<>();
    for (Path file : files) {
      try {
        BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
        sizes.put(Objects.requireNonNullElse(facts.fileKey(), file), facts.size());
      } catch (NoSuchFileException e) {
        LOG.debug("{} has gone", file);
      }
    }
    return sizes;
  }
}
