package dev.grapevine.formats.internal.workbook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.formats.internal.foreign.BinaryKinds;
import dev.grapevine.formats.internal.nested.XmlCursor;
import dev.grapevine.formats.internal.text.Allowance;
import dev.grapevine.formats.internal.text.GrowingBytes;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Origin;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * The parts of a workbook that hold its cells, checked against the limits. The library that reads
 * the cells has no limits of its own, so it is given a zip of these parts and no others.
 */
final class CheckedPackage {
  private static final String RELATIONS = "xl/_rels/workbook.xml.rels";
  private static final Pattern NEEDED =
      Pattern.compile(
          "\\[content_types]\\.xml|xl/(_rels/|\\w*sheets/|(?!calc|comments))[^/]+\\.(xml|rels)");

  /** What the index of a zip takes for each entry. */
  private static final int BYTES_PER_ENTRY = 1 << 10;

  private final Origin origin;
  private final Allowance allowance;
  private final Map<String, PartSurvey> parts = new HashMap<>();
  private final GrowingBytes repacked;

  CheckedPackage(byte[] file, Origin origin, Allowance allowance) throws IOException {
    this.origin = origin;
    this.allowance = allowance;
    repacked = new GrowingBytes(allowance, origin);
    claimIndex(file);
    try (ZipFile zip =
            ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(file)).get();
        ZipArchiveOutputStream out = new ZipArchiveOutputStream(repacked)) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        BinaryKinds.ofZipWith(entry.getName())
            .ifPresent(
                kind -> {
                  throw kind.refusal(origin);
                });
        String name = entry.getName().toLowerCase(Locale.ROOT);
        if (NEEDED.matcher(name).matches() && !parts.containsKey(name)) {
          parts.put(name, survey(zip, entry));
          out.addRawArchiveEntry(entry, zip.getRawInputStream(entry));
        }
      }
    }
    if (!parts.containsKey(RELATIONS)) {
      throw origin.error("it is an Office file with no workbook in it; save it as .xlsx or CSV");
    }
    // The library copies the zip, and holds it twice while it does.
    allowance.hold(2L * repacked.size());
  }

  InputStream open() {
    return repacked.open();
  }

  boolean hasStyles() {
    return parts.containsKey("xl/styles.xml");
  }

  /** Whether some part asks for the formulas to be computed when the workbook opens. */
  boolean awaitsCalculation() {
    return parts.values().stream().anyMatch(PartSurvey::awaitsCalculation);
  }

  /** What is known of the sheet that has this id in the workbook. */
  PartSurvey sheet(String id) throws IOException {
    PartSurvey relations = parts.get(RELATIONS);
    String target = relations == null ? "" : relations.target(id).toLowerCase(Locale.ROOT);
    PartSurvey sheet = parts.get(target.startsWith("/") ? target.substring(1) : "xl/" + target);
    if (sheet == null) {
      throw new ZipException("a sheet is missing");
    }
    return sheet;
  }

  private void claimIndex(byte[] file) {
    int entries = 0;
    for (int at = 0; at + 3 < file.length; at++) {
      if (file[at] == 'P' && file[at + 1] == 'K' && file[at + 2] == 1 && file[at + 3] == 2) {
        entries++;
      }
    }
    if (entries > Limits.PARTS) {
      throw origin.error("it is past the limit of %,d parts", Limits.PARTS);
    }
    allowance.hold((long) BYTES_PER_ENTRY * entries);
  }

  private PartSurvey survey(ZipFile zip, ZipArchiveEntry entry) throws IOException {
    if (entry.getMethod() != ZipEntry.DEFLATED && entry.getMethod() != ZipEntry.STORED) {
      throw new ZipException("a part is packed in a way that workbooks do not use");
    }
    // An honest size refuses a bomb at once, and counting catches a false one.
    long declared = Math.max(0, Math.min(entry.getSize(), Long.MAX_VALUE / 2));
    allowance.unpack(declared);
    CheckedInputStream checked = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
    InputStream counted =
        new ProxyInputStream(checked) {
          private long left = declared;

          @Override
          protected void afterRead(int count) {
            allowance.checkpoint();
            left -= Math.max(0, count);
            if (left < 0) {
              throw origin.error(
                  "the workbook is damaged (a part is larger than it declares); save it again");
            }
          }
        };
    Origin part = new Origin(origin.file() + ", part " + entry.getName(), origin.field());
    try (XmlCursor xml = XmlCursor.open(part, new InputStreamReader(counted, UTF_8))) {
      PartSurvey survey = new PartSurvey(xml, origin, allowance);
      if (checked.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("a checksum is wrong");
      }
      return survey;
    }
  }
}
