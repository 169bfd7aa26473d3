package dev.grapevine.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.tukaani.xz.XZInputStream;

/** The decoders that come from libraries, kept apart so that a plain file loads none of them. */
final class Codecs {
  private static final int XZ_MEMORY_KIB = 128 << 10;

  private Codecs() {}

  static InputStream bzip2(InputStream in) throws IOException {
    return new BZip2CompressorInputStream(in, true);
  }

  static InputStream xz(InputStream in) throws IOException {
    return new XZInputStream(in, XZ_MEMORY_KIB);
  }

  static InputStream zstd(InputStream in) throws IOException {
    return new ZstdInputStreamNoFinalizer(in);
  }

  static InputStream toUtf8(Reader reader) throws IOException {
    return ReaderInputStream.builder().setReader(reader).setCharset(UTF_8).get();
  }
}
