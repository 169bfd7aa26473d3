package dev.grapevine.server.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.IntUnaryOperator;
import java.util.zip.CRC32C;

/** Writes little-endian values in sections, each ending in a CRC-32C. Arrays lead with a count. */
public final class CheckedWriter implements Closeable {
  static final int BUFFER_BYTES = 1 << 18;

  private final FileChannel file;
  private final FileKind kind;
  private final Runnable checkpoint;
  private final ByteBuffer buffer =
      ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private final CRC32C checksum = new CRC32C();

  /** Copies part of an array to or from the buffer's position, which it does not move. */
  @FunctionalInterface
  interface Slice {
    void copy(int from, int count);
  }

  /** Creates a file. The checkpoint runs after each buffer, and may throw to give up. */
  public CheckedWriter(Path path, FileKind kind, Runnable checkpoint) throws IOException {
    this.kind = kind;
    this.checkpoint = checkpoint;
    file = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    file.position(FileKind.PREFIX_BYTES);
  }

  public void writeInt(int value) throws IOException {
    makeRoom();
    buffer.putInt(value);
  }

  public void writeLong(long value) throws IOException {
    makeRoom();
    buffer.putLong(value);
  }

  public void writeFlag(boolean value) throws IOException {
    writeInt(value ? 1 : 0);
  }

  public void writeText(String text) throws IOException {
    writeBytes(text.getBytes(UTF_8));
  }

  public void writeBytes(byte[] values) throws IOException {
    writeArray(values.length, 1, (from, n) -> buffer.put(buffer.position(), values, from, n));
  }

  public void writeInts(int[] values) throws IOException {
    writeArray(values.length, 4, (from, n) -> buffer.asIntBuffer().put(values, from, n));
  }

  /** Writes an array of the values that a function gives from 0 on. */
  public void writeInts(int length, IntUnaryOperator values) throws IOException {
    writeArray(
        length,
        4,
        (from, count) -> {
          for (int index = 0; index < count; index++) {
            buffer.putInt(buffer.position() + 4 * index, values.applyAsInt(from + index));
          }
        });
  }

  public void writeFloats(float[] values) throws IOException {
    writeArray(values.length, 4, (from, n) -> buffer.asFloatBuffer().put(values, from, n));
  }

  /** Ends a section, which a reader can check without reading on. */
  public void endSection() throws IOException {
    flush();
    writeInt((int) checksum.getValue());
    flush();
    checksum.reset();
  }

  /** Ends the last section and forces the file to disk. Without this, it reads as damaged. */
  public void finish() throws IOException {
    endSection();
    long length = file.position();
    file.position(0);
    buffer.putLong(kind.magic()).putInt(kind.version()).putLong(length);
    endSection();
    file.force(true);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void writeArray(int length, int width, Slice slice) throws IOException {
    writeInt(length);
    for (int done = 0; done < length; ) {
      makeRoom();
      int count = Math.min(length - done, buffer.remaining() / width);
      slice.copy(done, count);
      buffer.position(buffer.position() + count * width);
      done += count;
    }
  }

  private void makeRoom() throws IOException {
    if (buffer.remaining() < Long.BYTES) {
      flush();
    }
  }

  private void flush() throws IOException {
    checkpoint.run();
    checksum.update(buffer.array(), 0, buffer.position());
    buffer.flip();
    while (buffer.hasRemaining()) {
      file.write(buffer);
    }
    buffer.clear();
  }
}
