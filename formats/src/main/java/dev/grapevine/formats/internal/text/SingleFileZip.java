package dev.grapevine.formats.internal.text;

import static dev.grapevine.formats.internal.text.Phrases.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.grapevine.formats.internal.foreign.BinaryKinds;
import dev.grapevine.formats.internal.foreign.Foreign;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** A zip archive of one file, beside any folders and the litter that macOS adds. */
final class SingleFileZip extends ZipInputStream {
  private final Origin origin;

  SingleFileZip(InputStream in, Origin origin) {
    // Every byte is a letter in this character set, so no name fails to decode.
    super(in, ISO_8859_1);
    this.origin = origin;
  }

  /** Reads the whole archive by way of {@code guarded}, which limits this stream's size. */
  void requireOneFile(InputStream guarded) throws IOException {
    String found = null;
    for (ZipEntry entry = getNextEntry(); entry != null; entry = getNextEntry()) {
      String name = entry.getName();
      Optional<Foreign> kind = BinaryKinds.ofZipWith(name);
      if (kind.isPresent()) {
        throw kind.get().refusal(origin);
      }
      if (isContent(entry)) {
        if (found != null) {
          throw origin.error(
              "the zip holds several files (%s); unpack it, and name one",
              quote(List.of(found, name)));
        }
        found = name;
      }
      guarded.transferTo(OutputStream.nullOutputStream());
    }
    if (found == null) {
      throw origin.error("the zip holds no file");
    }
  }

  /** Moves to the start of the file. */
  void openFile() throws IOException {
    ZipEntry entry = getNextEntry();
    while (entry != null && !isContent(entry)) {
      entry = getNextEntry();
    }
  }

  @Override
  public @Nullable ZipEntry getNextEntry() throws IOException {
    try {
      return super.getNextEntry();
    } catch (IllegalArgumentException e) {
      throw new IOException("an entry has a garbled name", e);
    }
  }

  private static boolean isContent(ZipEntry entry) {
    return !entry.isDirectory()
        && !entry.getName().startsWith("__MACOSX/")
        && !entry.getName().endsWith(".DS_Store");
  }
}
