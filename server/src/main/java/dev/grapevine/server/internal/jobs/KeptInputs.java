package dev.grapevine.server.internal.jobs;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_DAMAGED_DATA;

import dev.grapevine.server.internal.clients.Caller;
import dev.grapevine.server.internal.errors.Failure;
import dev.grapevine.server.internal.files.FileMessages;
import dev.grapevine.server.internal.files.Inputs;
import dev.grapevine.server.internal.storage.Disk;
import dev.grapevine.server.internal.storage.JobFolder;
import dev.grapevine.v1.File;
import dev.grapevine.v1.Graph;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.List;

/** A job's own links to its files, which no later deletion, import or expiry can touch. */
record KeptInputs(Path folder) implements Inputs {
  static final String CURE = "submit it again, with a new request id";

  /** Fills the folder from what the server holds now. */
  void keep(Caller owner, Graph graph, List<File> uploads, Inputs current) throws IOException {
    if (graph.hasName()) {
      boolean shared = owner.isNamed() && current.isShared(graph.getName());
      Disk.keep(
          current.storedGraph(graph.getName()),
          folder.resolve(shared ? JobFolder.SHARED_GRAPH : JobFolder.GRAPH));
    }
    for (File file : uploads) {
      Path name = folder.resolve(FileMessages.sha256(file));
      if (!Files.exists(name)) {
        Disk.keep(current.upload(file), name);
      }
    }
    Disk.forceFolder(folder);
  }

  /** Checks a file against its hash. A stored graph has checksums of its own. */
  void verify(File file, Runnable checkpoint) throws IOException {
    MessageDigest digest = FileMessages.newDigest();
    try (InputStream in = Files.newInputStream(upload(file))) {
      byte[] buffer = new byte[1 << 16];
      for (int count; (count = in.read(buffer)) >= 0; ) {
        checkpoint.run();
        digest.update(buffer, 0, count);
      }
    }
    if (!FileMessages.finish(digest).equals(file.getSha256())) {
      throw lost(FileMessages.name(file), "damaged");
    }
  }

  @Override
  public Path upload(File file) {
    return existing(FileMessages.sha256(file), FileMessages.name(file));
  }

  @Override
  public Path storedGraph(String name) {
    return existing(isShared(name) ? JobFolder.SHARED_GRAPH : JobFolder.GRAPH, name);
  }

  @Override
  public boolean isShared(String name) {
    return Files.exists(folder.resolve(JobFolder.SHARED_GRAPH));
  }

  private Path existing(String file, String name) {
    if (!Files.exists(folder.resolve(file))) {
      throw lost(name, "missing");
    }
    return folder.resolve(file);
  }

  private static Failure lost(String name, String how) {
    return Failure.of(ERROR_REASON_DAMAGED_DATA, "the job's copy of %s is %s; %s", name, how, CURE);
  }
}
