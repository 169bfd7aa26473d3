package dev.grapevine.cli.terminal;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.UUID;

/** Writes files whole or not at all, so that a failure never costs the file that was there. */
public final class OutputFile {
  private OutputFile() {}

  /** Writes a file's content to a stream or a writer. */
  public interface Content<T> {
    void writeTo(T out) throws IOException;
  }

  /** Refuses a path that cannot be written, before any long work is done. */
  public static void check(Path path) {
    Path folder = Objects.requireNonNullElse(path.toAbsolutePath().getParent(), path);
    if (Files.isDirectory(path)) {
      throw CommandException.badInput("cannot write " + path + ": it is a folder; name a file");
    }
    if (!Files.isDirectory(folder)) {
      throw CommandException.badInput("cannot write " + path + ": there is no folder " + folder);
    }
    if (!Files.isWritable(Files.exists(path) ? path : folder)) {
      throw CommandException.badInput("cannot write " + path + ": permission denied");
    }
  }

  /** Writes text in UTF-8. */
  public static void writeText(Path path, Content<Writer> content) {
    write(
        path,
        out -> {
          Writer writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
          content.writeTo(writer);
          writer.flush();
        });
  }

  public static void write(Path path, Content<OutputStream> content) {
    try {
      if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)
          && !Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
        // A link, a pipe or a device must be written through, and not replaced.
        writeInPlace(path, content);
        return;
      }
      Path draft = path.resolveSibling(".grapevine-" + UUID.randomUUID() + ".part");
      draft.toFile().deleteOnExit();
      try {
        writeInPlace(draft, content);
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw CommandException.unwritable(path, e);
    }
  }

  private static void writeInPlace(Path path, Content<OutputStream> content) throws IOException {
    try (OutputStream out = Files.newOutputStream(path)) {
      content.writeTo(out);
    }
  }
}
