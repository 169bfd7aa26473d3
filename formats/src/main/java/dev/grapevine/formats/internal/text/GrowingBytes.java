package dev.grapevine.formats.internal.text;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Bytes in memory that count against an allowance. They grow by chunks, so none is ever copied. */
public final class GrowingBytes extends OutputStream {
  private static final int CHUNK = 1 << 15;

  private final Allowance allowance;
  private final Origin origin;
  private final List<byte[]> chunks = new ArrayList<>();
  private int size;

  public GrowingBytes(Allowance allowance, Origin origin) {
    this.allowance = allowance;
    this.origin = origin;
  }

  public int size() {
    return size;
  }

  long capacity() {
    return (long) CHUNK * chunks.size();
  }

  @Override
  public void write(int value) {
    lastChunk()[size++ % CHUNK] = (byte) value;
  }

  @Override
  public void write(byte[] bytes, int from, int length) {
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, CHUNK - size % CHUNK);
      System.arraycopy(bytes, from + done, lastChunk(), size % CHUNK, count);
      size += count;
      done += count;
    }
  }

  /** Reads what was written, from its start. */
  public InputStream open() {
    List<InputStream> parts = new ArrayList<>();
    for (byte[] chunk : chunks) {
      parts.add(new ByteArrayInputStream(chunk, 0, Math.min(CHUNK, size - parts.size() * CHUNK)));
    }
    return new SequenceInputStream(Collections.enumeration(parts));
  }

  private byte[] lastChunk() {
    if (size % CHUNK == 0) {
      if (size >= Limits.IN_MEMORY) {
        throw origin.error(
            "it is past this format's limit of %d GiB; save it as CSV", Limits.IN_MEMORY >> 30);
      }
      allowance.unpack(CHUNK);
      allowance.hold(CHUNK);
      chunks.add(new byte[CHUNK]);
    }
    return chunks.get(chunks.size() - 1);
  }
}
