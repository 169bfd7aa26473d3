package dev.grapevine.formats.internal.workbook;

import static dev.grapevine.formats.internal.text.Phrases.format;
import static dev.grapevine.formats.internal.text.Phrases.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.grapevine.formats.TextOptions;
import dev.grapevine.formats.internal.graph.ArcHeader;
import dev.grapevine.formats.internal.text.Allowance;
import dev.grapevine.formats.internal.text.GrowingBytes;
import dev.grapevine.formats.internal.text.LibraryFaults;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Transcript;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * Turns a sheet of an .xlsx workbook into lines of text, one for each row, so that everything that
 * is understood of a text is understood of a sheet.
 */
public final class Workbook {
  private static final int ROWS_FOR_HEADER = 12;

  private final CheckedPackage parts;
  private final ReadableWorkbook book;
  private final Origin origin;
  private final Allowance allowance;
  private final CellTexts texts;
  private final List<String> notes = new ArrayList<>();

  private Workbook(
      CheckedPackage parts,
      ReadableWorkbook book,
      Origin origin,
      TextOptions options,
      Allowance allowance) {
    this.parts = parts;
    this.book = book;
    this.origin = origin;
    this.allowance = allowance;
    texts = new CellTexts(book.isDate1904(), options.decimal().equals(",") ? ',' : '.');
  }

  /** The sheet that the options name, or else the one that suits the input. */
  public static Transcript transcribe(
      byte[] file, Origin origin, TextOptions options, Allowance allowance) {
    return LibraryFaults.asDamage(
        "workbook",
        origin,
        allowance,
        () -> {
          CheckedPackage parts = new CheckedPackage(file, origin, allowance);
          try (ReadableWorkbook book =
              new ReadableWorkbook(parts.open(), new ReadingOptions(parts.hasStyles(), true))) {
            Workbook workbook = new Workbook(parts, book, origin, options, allowance);
            return workbook.transcribe(workbook.choose(options.sheet()));
          }
        });
  }

  private Sheet choose(String wanted) throws IOException {
    List<Sheet> sheets = book.getSheets().toList();
    if (!wanted.isEmpty()) {
      return sheets.get(
          SheetChoice.named(sheets.stream().map(Sheet::getName).toList(), wanted, origin));
    }
    List<SheetChoice.Candidate> candidates = new ArrayList<>();
    for (Sheet sheet : sheets) {
      if (sheet.getVisibility() == SheetVisibility.VISIBLE
          && parts.sheet(sheet.getId()).hasCells()) {
        addCandidate(sheet, candidates);
      }
    }
    SheetChoice.Candidate chosen = SheetChoice.likeliest(candidates, origin);
    if (candidates.size() > 1) {
      notes.add(
          format(
              "Of the sheets %s, %s was read; %s chooses another.",
              quote(candidates.stream().map(SheetChoice.Candidate::name).toList()),
              quote(chosen.name()),
              origin.option("sheet")));
    }
    return sheets.get(chosen.index());
  }

  private void addCandidate(Sheet sheet, List<SheetChoice.Candidate> candidates)
      throws IOException {
    PartSurvey survey = parts.sheet(sheet.getId());
    boolean hasEnds = false;
    int seen = 0;
    if (survey.isReadable()) {
      try (SheetRows rows = new SheetRows(sheet, survey, new CellTexts(false, '.'), allowance)) {
        for (; seen < ROWS_FOR_HEADER && rows.next(); seen++) {
          hasEnds |= ArcHeader.namesEnds(rows.cells());
        }
      }
    }
    if (seen > 0 || !survey.isReadable()) {
      candidates.add(new SheetChoice.Candidate(sheet.getIndex(), sheet.getName(), hasEnds));
    }
  }

  private Transcript transcribe(Sheet sheet) throws IOException {
    Origin place = new Origin(origin.file() + ", sheet " + quote(sheet.getName()), origin.field());
    PartSurvey survey = parts.sheet(sheet.getId());
    survey.requireReadable(place, parts.awaitsCalculation());
    int first = Integer.MAX_VALUE;
    int width = 0;
    try (SheetRows rows = new SheetRows(sheet, survey, texts, allowance)) {
      while ((first > 0 || width < 2) && rows.next()) {
        first = Math.min(first, (int) rows.cells().stream().takeWhile(String::isEmpty).count());
        width = Math.max(width, rows.cells().size());
      }
    }
    // A lone column often holds pasted lines of CSV, so its cells are left to be cut as lines are.
    boolean tabbed = width - first > 1;
    GrowingBytes lines = new GrowingBytes(allowance, place);
    try (SheetRows rows = new SheetRows(sheet, survey, texts, allowance)) {
      for (int line = 1; rows.next(); ) {
        for (; line < rows.number(); line++) {
          lines.write('\n');
        }
        List<String> cells = rows.cells().subList(first, rows.cells().size());
        if (cells.stream().mapToLong(String::length).sum() > Limits.LINE) {
          throw place.errorAt(line, "the row is past the limit of %d MiB", Limits.LINE >> 20);
        }
        lines.write((tabbed ? Transcript.line(cells) : cells.get(0)).getBytes(UTF_8));
      }
      lines.write('\n');
      if (rows.hidden() > 0) {
        notes.add(format("Rows that the sheet hides were read too: %,d.", rows.hidden()));
      }
    }
    if (!texts.firstRounded().isEmpty()) {
      notes.add(
          format(
              "Cell %s holds a number of over 15 digits, which spreadsheets round; if it is an id,"
                  + " export the ids again as text.",
              texts.firstRounded()));
    }
    return new Transcript(place, lines, tabbed, notes);
  }
}
