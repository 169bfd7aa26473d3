package dev.grapevine.server.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * What a stored file holds. Every such file starts with the same 24 bytes, in every release: eight
 * letters for the kind, the version, the file's length, and a CRC-32C of those.
 */
public enum FileKind {
  GRAPH("GRPVGRPH", 1),
  JOB_REQUEST("GRPVJOBR", 1),
  JOB_STATUS("GRPVJOBS", 1);

  static final int PREFIX_BYTES = 24;

  private final String letters;
  private final int version;

  FileKind(String letters, int version) {
    this.letters = letters;
    this.version = version;
  }

  long magic() {
    return ByteBuffer.wrap(letters.getBytes(UTF_8)).order(ByteOrder.LITTLE_ENDIAN).getLong();
  }

  int version() {
    return version;
  }
}
