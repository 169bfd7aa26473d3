package dev.grapevine.formats;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The bytes of a file, which a reader may open several times.
 *
 * @param name what to call the file in errors
 * @param monitor hears of the memory that a reader holds of the file itself, as of a workbook
 */
public record Source(String name, long size, Opener opener, ReadMonitor monitor) {
  public Source(String name, long size, Opener opener) {
    this(name, size, opener, ReadMonitor.NONE);
  }

  /** Gives the bytes from their start. */
  @FunctionalInterface
  public interface Opener {
    InputStream open() throws IOException;
  }

  public static Source of(String name, byte[] content) {
    return new Source(name, content.length, () -> new ByteArrayInputStream(content));
  }

  public static Source of(String name, Path file) {
    try {
      return new Source(name, Files.size(file), () -> Files.newInputStream(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
