package dev.grapevine.formats;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** The ways in which any text file gets saved. */
public enum Saved {
  PLAIN(text -> text.getBytes(UTF_8)),
  UTF8_WITH_MARK(text -> ("\ufeff" + text).getBytes(UTF_8)),
  UTF16_WITH_MARK(text -> ("\ufeff" + text).getBytes(UTF_16LE)),
  UTF16_BIG_ENDIAN(text -> text.getBytes(UTF_16BE)),
  UTF32(text -> ("\ufeff" + text).getBytes(Charset.forName("UTF-32LE"))),
  WINDOWS_1252(text -> text.getBytes(Charset.forName("windows-1252"))),
  CRLF(text -> text.replace("\n", "\r\n").getBytes(UTF_8)),
  BARE_CR(text -> text.replace("\n", "\r").getBytes(UTF_8)),
  NO_LAST_LINE_END(text -> text.stripTrailing().getBytes(UTF_8)),
  BLANKS_AT_ENDS(text -> ("\n" + text.replace("\n", " \n") + "\n \n").getBytes(UTF_8)),
  GZIP(text -> pack(text, GZIPOutputStream::new)),
  GZIP_IN_TWO_PARTS(Saved::gzipInTwoParts),
  BZIP2(text -> pack(text, out -> new BZip2CompressorOutputStream(out, 1))),
  XZ(text -> pack(text, out -> new XZOutputStream(out, new LZMA2Options(0)))),
  ZSTD(text -> pack(text, ZstdOutputStream::new)),
  ZIP(text -> zip(text, "data/", "__MACOSX/._graph", "data/graph"));

  private final Function<String, byte[]> save;

  Saved(Function<String, byte[]> save) {
    this.save = save;
  }

  public byte[] bytes(String text) {
    return save.apply(text);
  }

  /** A zip whose last entry holds the text. */
  static byte[] zip(String text, String... entries) {
    return pack(
        text,
        out -> {
          ZipOutputStream zip = new ZipOutputStream(out);
          for (String name : entries) {
            ZipEntry entry = new ZipEntry(name);
            entry.setTime(0);
            zip.putNextEntry(entry);
          }
          return zip;
        });
  }

  private interface Packer {
    OutputStream wrap(OutputStream out) throws IOException;
  }

  private static byte[] gzipInTwoParts(String text) {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.writeBytes(GZIP.bytes(text.substring(0, text.length() / 2)));
    both.writeBytes(GZIP.bytes(text.substring(text.length() / 2)));
    return both.toByteArray();
  }

  private static byte[] pack(String text, Packer packer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = packer.wrap(bytes)) {
      out.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
