package dev.grapevine.server.internal.problems;

import dev.grapevine.formats.ReadMonitor;
import dev.grapevine.formats.Source;
import dev.grapevine.server.internal.memory.Account;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Makes the reading of tables count against the budget, and stop on a cancellation. */
final class TableMeter implements AutoCloseable {
  /** An estimate of what a table keeps for each node of the graph: two numbers, or its groups. */
  private static final long KEPT_BYTES_PER_NODE = 16;

  /** An estimate of the heap that parsing takes for each byte of a file. */
  private static final long PARSING_BYTES_PER_BYTE = 16;

  private final Account account;
  private final Runnable checkpoint;
  private final int nodes;
  private long parsing;

  TableMeter(Account account, Runnable checkpoint, int nodes) {
    this.account = account;
    this.checkpoint = checkpoint;
    this.nodes = nodes;
  }

  Source watch(Source source) {
    long bytes = PARSING_BYTES_PER_BYTE * source.size();
    account.require(KEPT_BYTES_PER_NODE * nodes + bytes, "reading " + source.name());
    parsing += bytes;
    return new Source(
        source.name(), source.size(), () -> watch(source.opener().open()), monitor(source.name()));
  }

  /** A workbook takes memory and time that its size does not foretell. */
  private ReadMonitor monitor(String name) {
    return new ReadMonitor() {
      private long claimed;

      @Override
      public void progress(double fraction) {
        checkpoint.run();
      }

      @Override
      public void reserve(long totalBytes) {
        if (totalBytes > claimed) {
          account.require(totalBytes - claimed, "reading " + name);
          parsing += totalBytes - claimed;
          claimed = totalBytes;
        }
      }
    };
  }

  private InputStream watch(InputStream stream) {
    return new FilterInputStream(stream) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        checkpoint.run();
        return super.read(buffer, offset, length);
      }
    };
  }

  /** Gives back what only the parsing needed. */
  @Override
  public void close() {
    account.release(parsing);
  }
}
