package dev.grapevine.formats.internal.workbook;

import dev.grapevine.formats.internal.nested.XmlCursor;
import dev.grapevine.formats.internal.text.Allowance;
import dev.grapevine.formats.internal.text.Limits;
import dev.grapevine.formats.internal.text.Origin;
import dev.grapevine.formats.internal.text.Phrases;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * One pass over an XML part of a workbook. It enforces the limits, claims the memory that the
 * library will take, and records what the library does not tell.
 */
final class PartSurvey {
  private static final int BYTES_PER_ELEMENT = 32;
  private static final int BYTES_PER_RANGE = 256;
  private static final int LONGEST_NUMBER = 400;

  /** The library compares each cell with every array formula, which must stay quick. */
  private static final long MOST_COMPARISONS = 1L << 30;

  private final Origin origin;
  private final Allowance allowance;
  private final Matcher address = Pattern.compile("[A-Z]{1,3}[1-9]\\d{0,6}").matcher("");
  private final Map<String, String> targets = new HashMap<>();
  private final List<CellRangeAddress> merged = new ArrayList<>();
  private boolean awaitsCalculation;
  private boolean hasIsoDates;
  private long cells;
  private long arrayFormulas;
  private int cellsInRow;
  private String cell = "";
  private String type = "";
  private boolean inFormulaCell;
  private boolean formulaPending;
  private String firstFormula = "";
  private String firstWithoutValue = "";
  private boolean hasResultButZero;

  PartSurvey(XmlCursor xml, Origin origin, Allowance allowance) {
    this.origin = origin;
    this.allowance = allowance;
    // A row or a shared string is held whole. Of the rows, only ranges of formulas are kept.
    int wholeDepth = 0;
    long wholeStart = 0;
    boolean inRow = false;
    boolean kept = true;
    for (boolean more = true; more; ) {
      long before = xml.characters();
      more = xml.nextElement();
      allowance.hold(kept ? BYTES_PER_ELEMENT + xml.characters() - before : 0);
      if (wholeDepth > 0 && xml.characters() - wholeStart > Limits.LINE) {
        throw origin.error("one row or text is past the limit of %d MiB", Limits.LINE >> 20);
      }
      String name = more ? xml.name() : "";
      if (wholeDepth == 0 || xml.depth() <= wholeDepth) {
        inRow = name.equals("row");
        wholeDepth = inRow || name.equals("si") ? xml.depth() : 0;
        wholeStart = xml.characters();
        cellsInRow = 0;
      }
      kept = !inRow || (name.equals("f") && xml.attribute("ref") != null);
      visit(xml, name);
    }
    endCell();
  }

  /** Where a relation leads, or the empty text. */
  String target(String id) {
    return targets.getOrDefault(id, "");
  }

  /** The merged ranges that span several rows. */
  List<CellRangeAddress> merged() {
    return merged;
  }

  boolean awaitsCalculation() {
    return awaitsCalculation;
  }

  /**
   * Refuses a sheet whose values cannot be had.
   *
   * @param uncalculated whether the writer may have put 0 for the result of every formula
   */
  void requireReadable(Origin sheet, boolean uncalculated) {
    String lacking = uncalculated && !hasResultButZero ? firstFormula : firstWithoutValue;
    if (!lacking.isEmpty()) {
      throw sheet.error(
          "the formula in %s has no saved result; open the workbook in a spreadsheet program,"
              + " recalculate it and save it",
          lacking);
    } else if (hasIsoDates) {
      throw sheet.error("its dates are stored as in Strict Open XML; save it as a usual .xlsx");
    } else if (isSlow()) {
      throw sheet.error(
          "its %,d array formulas are past the limit for its size; paste them as values, or save"
              + " the sheet as CSV",
          arrayFormulas);
    }
  }

  boolean hasCells() {
    return cells > 0;
  }

  /** Whether the library can step through the sheet. */
  boolean isReadable() {
    return !hasIsoDates && !isSlow();
  }

  private boolean isSlow() {
    return arrayFormulas > 0 && cells > MOST_COMPARISONS / arrayFormulas;
  }

  private void visit(XmlCursor xml, String name) {
    switch (name) {
      case "c" -> startCell(xml);
      case "f" -> startFormula(xml);
      case "v" ->
          readValue(Objects.requireNonNullElse(xml.content(), "?".repeat(LONGEST_NUMBER + 1)));
      case "mergeCell" -> merge(xml.attribute("ref", ""));
      case "Relationship" -> targets.put(xml.attribute("Id", ""), xml.attribute("Target", ""));
      case "calcPr" -> awaitsCalculation = xml.attribute("fullCalcOnLoad", "").matches("1|true");
      case "workbook" -> {
        if (xml.attribute("conformance", "").equals("strict")) {
          throw origin.error(
              "it is a Strict Open XML workbook; save it as a usual .xlsx, or as CSV");
        }
      }
      default -> {}
    }
  }

  private void startCell(XmlCursor xml) {
    endCell();
    cells++;
    cell = xml.attribute("r", "");
    type = xml.attribute("t", "n");
    hasIsoDates |= type.equals("d");
    if (!cell.isEmpty() && !address.reset(cell).matches()) {
      throw origin.error("the cell %s is past the limits of a sheet", Phrases.quote(cell));
    } else if (++cellsInRow > Limits.CELLS_IN_ROW) {
      throw origin.error("a row is past the limit of %,d cells", Limits.CELLS_IN_ROW);
    }
  }

  private void startFormula(XmlCursor xml) {
    inFormulaCell = true;
    // A formula whose result is a text may well give the empty one.
    formulaPending = !type.equals("str") && !type.equals("inlineStr");
    hasResultButZero |= !formulaPending;
    firstFormula = firstFormula.isEmpty() ? place() : firstFormula;
    arrayFormulas += xml.attribute("t", "").equals("array") ? 1 : 0;
    allowance.hold(xml.attribute("ref") == null ? 0 : BYTES_PER_RANGE);
  }

  private void readValue(String value) {
    if (value.length() > LONGEST_NUMBER && type.equals("n")) {
      throw origin.error(
          "the number in %s is past the limit of %d digits", place(), LONGEST_NUMBER);
    }
    if (inFormulaCell && !value.isEmpty()) {
      formulaPending = false;
      hasResultButZero |= !value.equals("0");
    }
  }

  private void endCell() {
    if (formulaPending && firstWithoutValue.isEmpty()) {
      firstWithoutValue = place();
    }
    inFormulaCell = false;
    formulaPending = false;
  }

  private String place() {
    return cell.isEmpty() ? "a cell" : "cell " + cell;
  }

  private void merge(String range) {
    String[] corners = range.split(":", -1);
    if (corners.length == 2
        && address.reset(corners[0]).matches()
        && address.reset(corners[1]).matches()) {
      CellRangeAddress parsed = CellRangeAddress.valueOf(range);
      if (parsed.getLastRow() > parsed.getFirstRow()) {
        allowance.hold(BYTES_PER_RANGE);
        merged.add(parsed);
      }
    }
  }
}
