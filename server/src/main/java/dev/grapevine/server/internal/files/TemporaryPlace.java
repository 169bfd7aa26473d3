package dev.grapevine.server.internal.files;

import dev.grapevine.server.internal.storage.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A folder among the system's temporary files, which the first upload makes. */
public final class TemporaryPlace implements Uploads.Place {
  private @Nullable Path folder;

  @Override
  public Path newFile() throws IOException {
    if (folder == null) {
      folder = Files.createTempDirectory("grapevine-");
    }
    return Disk.makeFolder(folder).resolve(UUID.randomUUID().toString());
  }

  @Override
  public void close() {
    if (folder != null) {
      Disk.tidy(folder);
    }
  }
}
