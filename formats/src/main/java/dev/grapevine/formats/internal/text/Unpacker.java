package dev.grapevine.formats.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.grapevine.api.InputException;
import dev.grapevine.formats.Source;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.DoubleConsumer;
import java.util.zip.GZIPInputStream;

/** Opens a file through whatever packs it, reports progress, and refuses packing bombs. */
final class Unpacker {
  private static final int BUFFER = 1 << 16;
  private static final int TAR_MAGIC_AT = 257;

  private final Source source;
  private final Origin origin;
  private final DoubleConsumer progress;
  private boolean zipChecked;

  Unpacker(Source source, Origin origin, DoubleConsumer progress) {
    this.source = source;
    this.origin = origin;
    this.progress = progress;
  }

  /** The unpacked bytes. Damage shows as an {@link InputException}, a bad disk as unchecked. */
  InputStream open() {
    Unpacked stream = new Unpacked();
    try {
      stream.peel();
      return stream;
    } catch (RuntimeException e) {
      stream.close();
      throw e;
    }
  }

  /** The bytes as they are, whatever they start with. */
  InputStream openAsItIs() {
    return new Unpacked();
  }

  private InputException damaged(Exception cause) {
    return origin.error(
        "the packed file is %s; download or pack it again",
        cause instanceof EOFException
            ? "cut short"
            : "damaged (" + Phrases.visible(String.valueOf(cause.getMessage())) + ")");
  }

  /** Counts the file's own bytes, and keeps the disk's faults apart from a decoder's. */
  private static final class Packed extends FilterInputStream {
    private long count;

    Packed(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] bytes, int from, int length) {
      try {
        int read = in.read(bytes, from, length);
        count += Math.max(0, read);
        return read;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** Java's gzip decoder looks for a further member only if this is positive. */
    @Override
    public int available() {
      return 1;
    }
  }

  private final class Unpacked extends InputStream {
    private final Packed packed;
    private InputStream in;
    private long count;

    Unpacked() {
      try {
        packed = new Packed(source.opener().open());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      in = packed;
    }

    void peel() {
      try {
        for (int layer = 0; peelLayer(); layer++) {
          if (layer == Limits.PACKING_LAYERS) {
            throw origin.error("it is packed more than %d times over; unpack it", layer);
          }
        }
      } catch (IOException e) {
        throw damaged(e);
      }
    }

    private boolean peelLayer() throws IOException {
      in = new BufferedInputStream(in);
      in.mark(BUFFER);
      String magic = new String(in.readNBytes(TAR_MAGIC_AT + 6), ISO_8859_1);
      in.reset();
      if (magic.startsWith("\037\213")) {
        in = new GZIPInputStream(in, BUFFER);
      } else if (magic.startsWith("BZh") && magic.startsWith("1AY&SY", 4)) {
        in = Codecs.bzip2(in);
      } else if (magic.startsWith("\3757zXZ\0")) {
        in = Codecs.xz(in);
      } else if (magic.startsWith("(\265/\375") || magic.startsWith("P*M\030")) {
        in = Codecs.zstd(in);
      } else if (Container.of(magic) == Container.OFFICE) {
        return false;
      } else if (magic.startsWith("PK\3\4") || magic.startsWith("PK\5\6")) {
        unzip();
      } else if (magic.startsWith("ustar", TAR_MAGIC_AT) && magic.contains("\0")) {
        throw origin.error("it is a tar archive; unpack it, and name the file inside");
      } else {
        return false;
      }
      return true;
    }

    /** The first opening reads the whole archive, so that a README is not taken for the data. */
    private void unzip() throws IOException {
      SingleFileZip zip = new SingleFileZip(in, origin);
      in = zip;
      if (!zipChecked) {
        zip.requireOneFile(this);
        zipChecked = true;
        in.close();
        in = open();
      } else {
        zip.openFile();
      }
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int from, int length) {
      int read;
      try {
        read = in.read(bytes, from, length);
      } catch (IOException e) {
        throw damaged(e);
      }
      count += Math.max(0, read);
      if (count > Limits.UNPACKED) {
        throw origin.error("it is past the limit of %d GiB of text", Limits.UNPACKED >> 30);
      }
      if (count > Limits.UNPACKED_FREELY + Limits.PACKING_RATIO * packed.count) {
        throw origin.error(
            "it unpacks to more than the limit of %d times its size; if that is right, unpack it"
                + " yourself",
            Limits.PACKING_RATIO);
      }
      progress.accept(Math.min(1, (double) packed.count / Math.max(1, source.size())));
      return read;
    }

    @Override
    public void close() {
      try {
        in.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
