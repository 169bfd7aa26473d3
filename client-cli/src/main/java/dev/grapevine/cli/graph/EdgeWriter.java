package dev.grapevine.cli.graph;

import java.io.IOException;
import java.io.OutputStream;

/** Writes "tail head" lines with no object for each, since there may be hundreds of millions. */
final class EdgeWriter implements PlantedNetwork.EdgeSink {
  private static final int LONGEST_LINE = 22;

  private final OutputStream out;
  private final byte[] buffer = new byte[1 << 16];
  private int length;

  EdgeWriter(OutputStream out) {
    this.out = out;
  }

  @Override
  public void accept(int tail, int head) throws IOException {
    if (length + LONGEST_LINE > buffer.length) {
      flush();
    }
    append(tail, ' ');
    append(head, '\n');
  }

  void flush() throws IOException {
    out.write(buffer, 0, length);
    length = 0;
  }

  private void append(int number, char end) {
    int digits = 1;
    for (long bound = 10; bound <= number; bound *= 10) {
      digits++;
    }
    int rest = number;
    for (int at = length + digits - 1; at >= length; at--) {
      buffer[at] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    length += digits;
    buffer[length++] = (byte) end;
  }
}
