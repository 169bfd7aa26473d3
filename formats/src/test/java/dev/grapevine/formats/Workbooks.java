package dev.grapevine.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes workbooks from raw XML, for the cells and the faults that no one writer produces. */
final class Workbooks {
  static final String SHEET = "xl/worksheets/sheet1.xml";
  static final String STRINGS = "xl/sharedStrings.xml";

  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

  private Workbooks() {}

  /** The parts of a workbook. Styles 1 to 5 are a date, a time stamp, a time, "0%" and "000". */
  static Map<String, String> parts(String rows) {
    Map<String, String> parts = new LinkedHashMap<>();
    parts.put(
        "[Content_Types].xml",
        """
        <Types><Override PartName="/xl/workbook.xml" ContentType="%1$ssheet.main+xml"/>
        <Override PartName="/xl/sharedStrings.xml" ContentType="%1$ssharedStrings+xml"/>
        <Override PartName="/xl/styles.xml" ContentType="%1$sstyles+xml"/></Types>
        """
            .formatted(TYPE));
    parts.put(
        "xl/workbook.xml",
        """
        <workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">
        <workbookPr/><sheets><sheet name="Data" sheetId="1" r:id="rId1"/></sheets></workbook>
        """);
    parts.put(
        "xl/_rels/workbook.xml.rels",
        "<Relationships><Relationship Id='rId1' Target='worksheets/sheet1.xml'/></Relationships>");
    parts.put(
        "xl/styles.xml",
        """
        <styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd\\ hh:mm"/>
        <numFmt numFmtId="165" formatCode="000"/></numFmts><cellXfs><xf numFmtId="0"/>
        <xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="21"/><xf numFmtId="9"/>
        <xf numFmtId="165"/></cellXfs></styleSheet>
        """);
    parts.put(
        STRINGS,
        "<sst><si><t>source</t></si><si><t>target</t></si>"
            + "<si><r><t xml:space='preserve'>Ann </t></r><r><t>Lee</t></r><rPh><t>x</t></rPh></si></sst>");
    parts.put(SHEET, "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
    return parts;
  }

  static byte[] of(String rows) {
    return zip(parts(rows));
  }

  /** Rows from lines of cells between commas. Each cell is a number if it can be one. */
  static String rows(String... lines) {
    StringBuilder rows = new StringBuilder();
    for (int row = 0; row < lines.length; row++) {
      rows.append("<row r='").append(row + 1).append("'>");
      for (String cell : lines[row].split(",", -1)) {
        rows.append(cell.matches("[\\d.]+") ? "<c><v>" + cell + "</v></c>" : text(cell));
      }
      rows.append("</row>");
    }
    return rows.toString();
  }

  static String text(String text) {
    return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
  }

  static byte[] zip(Map<String, String> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        ZipEntry entry = new ZipEntry(part.getKey());
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(part.getValue().getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
