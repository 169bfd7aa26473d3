package dev.grapevine.server.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * What a stored file holds. Every such file starts with the same 24 bytes, in every release: eight
 * letters for the kind, the version, the file's length, and a CRC-32C of those.
 */
public enum FileKind {
  GRAPH("GRPVGRPH", 1),
  JOB_REQUEST("GRPVJOBR", 1),
  JOB_STATUS("GRPVJOBS", 2);

  static final int PREFIX_BYTES = 24;

  private final String letters;
  private final int version;

  FileKind(String letters, int version) {
    this.letters = letters;
    this.version = version;
  }

  /** Whether this is a plain file that starts with the letters of this kind. */
  public boolean marks(Path file) throws IOException {
    return Disk.isPlainFile(file) && Arrays.equals(start(file), letters.getBytes(UTF_8));
  }

  /** Whether a {@link CheckedWriter} may have left this file. It writes the first bytes last. */
  static boolean isWrittenOrBegun(Path file) throws IOException {
    if (!Disk.isPlainFile(file)) {
      return false;
    }
    byte[] start = start(file);
    return start.length == 0
        || Arrays.equals(start, new byte[Long.BYTES])
        || Arrays.stream(values())
            .anyMatch(kind -> Arrays.equals(start, kind.letters.getBytes(UTF_8)));
  }

  private static byte[] start(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(Long.BYTES);
    } catch (NoSuchFileException e) {
      return new byte[0];
    }
  }

  long magic() {
    return ByteBuffer.wrap(letters.getBytes(UTF_8)).order(ByteOrder.LITTLE_ENDIAN).getLong();
  }

  int version() {
    return version;
  }
}
