package dev.grapevine.server.internal.storage;

import static dev.grapevine.v1.ErrorReason.ERROR_REASON_DAMAGED_DATA;
import static dev.grapevine.v1.ErrorReason.ERROR_REASON_NEWER_FORMAT;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.server.internal.errors.Failure;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;
import java.util.zip.CRC32C;

/** Reads what {@link CheckedWriter} wrote. Trust no value until its section has ended. */
public final class CheckedReader implements Closeable {
  /** A page of a mapped array has 2 to this power ints, since Java maps less than 2 GiB at once. */
  public static final int PAGE_BITS = 28;

  private static final int MAPPED_BYTES_PER_REPORT = 1 << 22;

  private final FileChannel file;
  private final String subject;
  private final String cure;
  private final long size;
  private final ByteBuffer buffer;
  private final CRC32C checksum = new CRC32C();
  private DoubleConsumer progress = fraction -> {};
  private long consumed;
  private int version;

  private CheckedReader(FileChannel file, String subject, String cure) throws IOException {
    this.file = file;
    this.subject = subject;
    this.cure = cure;
    size = file.size();
    int capacity = (int) Math.min(CheckedWriter.BUFFER_BYTES, size + Long.BYTES);
    buffer = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).limit(0);
  }

  /**
   * Opens a file and checks its kind, version and length.
   *
   * @param subject what to call it in a message
   * @param cure what to do if it is damaged
   */
  public static CheckedReader open(Path path, FileKind kind, String subject, String cure)
      throws IOException {
    FileChannel file = FileChannel.open(path);
    try {
      CheckedReader reader = new CheckedReader(file, subject, cure);
      reader.readPrefix(kind);
      return reader;
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** Reports the part read after each buffer. The listener may throw to give up. */
  public void reportTo(DoubleConsumer listener) {
    progress = listener;
  }

  /** The format of this file, which may be older than the one that is written now. */
  public int version() {
    return version;
  }

  public long size() {
    return size;
  }

  public int readInt() throws IOException {
    fill(Integer.BYTES);
    int value = buffer.getInt(buffer.position());
    consume(Integer.BYTES);
    return value;
  }

  public long readLong() throws IOException {
    return Integer.toUnsignedLong(readInt()) | (long) readInt() << Integer.SIZE;
  }

  public boolean readFlag() throws IOException {
    return readInt() != 0;
  }

  /** Reads how many items follow, each of at least this many bytes. */
  public int readCount(int width) throws IOException {
    int count = readInt();
    if (count < 0 || (long) count * width > size - consumed) {
      throw damaged("a length is out of range");
    }
    return count;
  }

  public String readText() throws IOException {
    return new String(readBytes(), UTF_8);
  }

  public byte[] readBytes() throws IOException {
    byte[] values = new byte[readCount(1)];
    readArray(values.length, 1, (from, n) -> buffer.get(buffer.position(), values, from, n));
    return values;
  }

  public int[] readInts() throws IOException {
    int[] values = new int[readCount(4)];
    readArray(values.length, 4, (from, n) -> buffer.asIntBuffer().get(values, from, n));
    return values;
  }

  /** Reads an array as {@link #readInts} does, but leaves it in the file. It is checked alike. */
  public IntBuffer[] mapInts() throws IOException {
    int count = readCount(4);
    IntBuffer[] pages = new IntBuffer[(count >>> PAGE_BITS) + 1];
    for (int page = 0; page < pages.length; page++) {
      long length = 4L * Math.min(1 << PAGE_BITS, count - (page << PAGE_BITS));
      ByteBuffer mapped = file.map(FileChannel.MapMode.READ_ONLY, consumed, length);
      pages[page] = mapped.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
      for (int at = 0; at < length; at += MAPPED_BYTES_PER_REPORT) {
        int bytes = (int) Math.min(MAPPED_BYTES_PER_REPORT, length - at);
        checksum.update(mapped.slice(at, bytes));
        consumed += bytes;
        progress.accept(consumed / (double) size);
      }
    }
    file.position(consumed);
    buffer.limit(0);
    return pages;
  }

  public float[] readFloats() throws IOException {
    float[] values = new float[readCount(4)];
    readArray(values.length, 4, (from, n) -> buffer.asFloatBuffer().get(values, from, n));
    return values;
  }

  /** Checks all that was read since the last section ended. */
  public void endSection() throws IOException {
    int expected = (int) checksum.getValue();
    if (readInt() != expected) {
      throw damaged("a checksum fails");
    }
    checksum.reset();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void readPrefix(FileKind kind) throws IOException {
    if (readLong() != kind.magic()) {
      throw damaged("it is not a grapevine file of this kind");
    }
    version = readInt();
    long length = readLong();
    endSection();
    if (version > kind.version()) {
      throw Failure.of(
          ERROR_REASON_NEWER_FORMAT,
          "%s has format %d, and this release reads up to %d; upgrade grapevine",
          subject,
          version,
          kind.version());
    }
    if (length != size) {
      throw damaged("it has " + size + " bytes instead of " + length);
    }
  }

  private void readArray(int length, int width, CheckedWriter.Slice slice) throws IOException {
    for (int done = 0; done < length; ) {
      fill(width);
      int count = Math.min(length - done, buffer.remaining() / width);
      slice.copy(done, count);
      consume(count * width);
      done += count;
    }
  }

  private void consume(int bytes) {
    checksum.update(buffer.array(), buffer.position(), bytes);
    buffer.position(buffer.position() + bytes);
    consumed += bytes;
  }

  private void fill(int bytes) throws IOException {
    while (buffer.remaining() < bytes) {
      if (file.read(buffer.compact()) < 0) {
        throw damaged("it ends early");
      }
      buffer.flip();
      progress.accept(consumed / (double) size);
    }
  }

  private Failure damaged(String how) {
    return Failure.of(ERROR_REASON_DAMAGED_DATA, "%s is damaged (%s); %s", subject, how, cure);
  }
}
