package dev.grapevine.server.internal.storage;

import dev.grapevine.server.ServerSettings;
import jakarta.inject.Inject;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * Where graphs and jobs are kept. Nothing in it is ever changed in place: a file is written under
 * {@code tmp}, forced to disk and then renamed, so any number of processes may read and import. The
 * directory may hold the files of others, so only what grapevine provably wrote is removed.
 */
public final class DataDirectory {
  static final String RANDOM_UUID =
      "[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}";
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
    return new Drafts(folder("tmp")).begin();
  }

  /** Removes the drafts of processes that died. */
  public void sweep() throws IOException {
    new Drafts(folder("tmp")).sweep();
  }

  /**
   * Names an upload. Its content is the client's and proves nothing, so the name says who wrote it.
   */
  public Path newUpload() throws IOException {
    return Disk.makeFolder(folder("uploads")).resolve(uploadPrefix(owner()) + UUID.randomUUID());
  }

  /** Removes the uploads of a server that died. Only the holder of the lock may call this. */
  public void sweepUploads() throws IOException {
    Path uploads = folder("uploads");
    // A linked folder may serve other directories too. A real one may have moved with this one.
    String owner = Files.isSymbolicLink(uploads) ? owner() : "[0-9a-f]{8}";
    Disk.files(uploads, Pattern.compile(uploadPrefix(owner) + RANDOM_UUID)).forEach(Disk::tidy);
  }

  /**
   * Becomes the only server of this directory, until the result is closed or the process ends.
   *
   * @throws IOException if there is another
   */
  public Closeable lock() throws IOException {
    return ProcessLock.tryLock(Disk.makeFolder(root).resolve("serve.lock"))
        .orElseThrow(
            () ->
                new IOException(
                    "another server uses "
                        + root
                        + "; stop it, or give this one another --data-dir"));
  }

  private static String uploadPrefix(String owner) {
    return "grapevine-upload-" + owner + "-";
  }

  private String owner() throws IOException {
    return HexFormat.of().toHexDigits(root.toRealPath().toString().hashCode());
  }
}
