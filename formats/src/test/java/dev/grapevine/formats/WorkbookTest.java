package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.notes;
import static dev.grapevine.formats.Fixtures.read;
import static dev.grapevine.formats.Fixtures.resource;
import static dev.grapevine.formats.Samples.CLUB;
import static dev.grapevine.formats.Samples.WEIGHTED_CLUB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.table.TableInput;
import dev.grapevine.formats.table.TableReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookTest {
  private static final String HEADER =
      "<row r='1'><c t='s'><v>0</v></c><c t='s'><v>1</v></c></row>";

  @ParameterizedTest
  @CsvSource({
    "openpyxl, xlsx, true",
    "xlsxwriter-index, xlsx, true",
    "xlsxwriter-inline, xlsx, false",
    "merged, xlsx, true",
    "three-sheets, xlsx, true",
    "matrix, matrix, false",
    "adjacency-list, adjlist, false"
  })
  void readsWhatRealWritersSave(String name, String format, boolean weighted) {
    GraphData data = read(workbook(name));

    assertThat(arcs(data)).isEqualTo(weighted ? WEIGHTED_CLUB : CLUB);
    assertThat(data.reading().format()).isEqualTo(format);
  }

  @Test
  void readsASheetWithATitleDatesLongNumbersAndFormulas() {
    assertThat(arcs(read(workbook("libreoffice"))))
        .startsWith("100000000000>100000000001:0.5 100000000000>100000000002:0.33333334 ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<c><v>7.0</v></c>|7",
        "<c><v>1.23456789012E+11</v></c>|123456789012",
        "<c><v>1234567890123456789</v></c>|1234567890123456789",
        "<c><v>0.30000000000000004</v></c>|0.3",
        "<c s='1'><v>45292</v></c>|2024-01-01",
        "<c s='2'><v>45292.75</v></c>|2024-01-01 18:00:00",
        "<c s='3'><v>0.5</v></c>|12:00:00",
        "<c s='4'><v>0.07</v></c>|7%",
        "<c s='5'><v>7</v></c>|007",
        "<c t='b'><v>1</v></c>|TRUE",
        "<c t='s'><v>2</v></c>|Ann Lee",
        "<c t='str'><f>A1</f><v>made</v></c>|made",
        "<c><f>3+4</f><v>7</v></c>|7",
        "<c t='inlineStr'><is><t>a_x000D_&#10;b</t></is></c>|a b",
        "<c t='inlineStr'><is><t>\"Al\", Jr; # 1</t></is></c>|\"Al\", Jr; # 1",
        "<c t='inlineStr'><is><t>#java</t></is></c>|#java"
      })
  void readsACellAsAPersonWouldTypeIt(String cell, String id) {
    byte[] book = Workbooks.of(HEADER + "<row r='2'>" + cell + Workbooks.text("z") + "</row>");

    assertThat(arcs(read(book, "columns=source,target"))).isEqualTo(id + ">z");
  }

  @Test
  void countsDatesFrom1904WhereTheWorkbookDoes() {
    Map<String, String> parts =
        Workbooks.parts(HEADER + "<row r='2'><c s='1'><v>1</v></c><c><v>5</v></c></row>");
    parts.compute(
        "xl/workbook.xml", (name, xml) -> xml.replace("<workbookPr", "<workbookPr date1904='1'"));

    assertThat(arcs(read(Workbooks.zip(parts), "columns=1,2"))).isEqualTo("1904-01-02>5");
  }

  @Test
  void takesAFailedFormulaForNoNumber() {
    String start =
        Workbooks.rows("source,target,weight", "a,b,0.5")
            + "<row r='3'><c><v>1</v></c><c><v>2</v></c>";

    assertThat(arcs(read(Workbooks.of(start + "<c t='e'><f>1/0</f><v>#DIV/0!</v></c></row>"))))
        .isEqualTo("1>2:NaN a>b:0.5");
    assertThat(arcs(read(Workbooks.of(start + "<c><v>INF</v></c></row>"))))
        .isEqualTo("1>2:NaN a>b:0.5");
  }

  @Test
  void notesHiddenRowsAndRoundedIds() {
    String row =
        "<row r='2' hidden='1'><c r='A2'><v>1.2345678901234501E+18</v></c><c><v>5</v></c></row>";

    assertThat(notes(read(Workbooks.of(HEADER + row)))).contains("hides", "Cell A2", "15 digits");
  }

  @Test
  void cutsLinesThatWerePastedIntoOneColumn() {
    String rows =
        "<row>"
            + Workbooks.text("source;target")
            + "</row><row>"
            + Workbooks.text("a;b")
            + "</row>";

    assertThat(arcs(read(Workbooks.of(rows)))).isEqualTo("a>b");
  }

  @Test
  void choosesASheetOnlyOnEvidence() {
    byte[] years = workbook("two-years");

    assertThat(notes(read(workbook("three-sheets")))).contains("'Sheet3' was read", "--sheet");
    assertRefused(() -> read(years), "'2023', '2024'", "--sheet");
    assertThat(arcs(read(years, "sheet=2023"))).isEqualTo(WEIGHTED_CLUB);
    assertThat(arcs(read(years, "sheet=2"))).isEqualTo("ana>bo:0.1 ana>cy:0.2 ana>dee:0.3");
    assertRefused(() -> read(years, "sheet=1999"), "--sheet", "'1999'", "'2023', '2024'");
    assertRefused(() -> read("a b\n", "sheet=1"), "no sheets", "--sheet");
    assertRefused(() -> read(Workbooks.of("")), "no sheet with anything");
  }

  @Test
  void readsTablesAndListsFromSheets() {
    GraphData graph = read(workbook("three-sheets"));
    List<String> notes = new ArrayList<>();
    TableReader reader = new TableReader(graph, notes::add);

    Groups groups = reader.groups(Parameter.groups("groups", ""), table(workbook("three-sheets")));
    NodeSet seeds =
        reader.nodes(
            Parameter.nodes("seeds", ""),
            List.of(),
            Optional.of(table(Workbooks.of(Workbooks.rows("bo", "", "fay")))));

    assertThat(List.of(groups.name(0), groups.name(1))).containsExactly("x", "y");
    assertThat(notes).anyMatch(note -> note.contains("'Staff' was read; --groups-sheet"));
    assertThat(seeds).isEqualTo(NodeSet.of(graph.names().find("bo"), graph.names().find("fay")));
    assertRefused(
        () ->
            reader.nodes(
                Parameter.nodes("seeds", ""),
                List.of(),
                Optional.of(table(Workbooks.of(Workbooks.rows("bo", "", "zed"))))),
        "t, sheet 'Data', line 3",
        "'zed'");
  }

  @Test
  void refusesFormulasThatWereNeverCalculated() {
    Map<String, String> zeros =
        Workbooks.parts(HEADER + "<row><c r='A2'><f>1+1</f><v>0</v></c><c><v>5</v></c></row>");
    assertThat(arcs(read(Workbooks.zip(zeros)))).isEqualTo("0>5");
    zeros.compute(
        "xl/workbook.xml",
        (name, xml) -> xml.replace("</sheets>", "</sheets><calcPr fullCalcOnLoad='1'/>"));

    assertRefused(() -> read(Workbooks.zip(zeros)), "cell A2", "no saved result");
    assertRefused(() -> read(workbook("uncalculated")), "cell E4", "no saved result");
  }

  @Test
  void refusesATinyWorkbookThatStandsForAHugeOne() {
    assertRefused(() -> read(Workbooks.of("<row><c r='ZZZZZZ1'><v>1</v></c></row>")), "limits");
    assertRefused(
        () -> read(Workbooks.of("<row r='2000000000'><c><v>1</v></c></row>")), "300 times");
    assertRefused(
        () -> read(Workbooks.of("<row>" + "<c/>".repeat(200_000) + "</row>")), "100,000 cells");
    assertRefused(() -> read(Workbooks.of("<a>".repeat(5000))), "nest");
    assertRefused(() -> read(Workbooks.of(Workbooks.rows("1".repeat(1000)))), "400 digits");
    assertRefused(() -> read(Workbooks.of(Workbooks.rows("x".repeat(17 << 20)))), "16 MiB");
    Map<String, String> repeated = Workbooks.parts("<row><c t='s'><v>0</v></c></row>".repeat(5000));
    repeated.put(Workbooks.STRINGS, "<sst><si><t>" + "x".repeat(1 << 20) + "</t></si></sst>");
    assertRefused(() -> read(Workbooks.zip(repeated)), "300 times");
  }

  @Test
  void refusesAPartByItsDeclaredSizeAndAlsoIfThatIsFalse() {
    assertRefused(() -> read(withSheetSize(1 << 30)), "300 times");
    assertRefused(() -> read(withSheetSize(10)), "larger than it declares");
    assertRefused(() -> read(Arrays.copyOf(workbook("openpyxl"), 2000)), "damaged or cut short");
  }

  @Test
  void answersToTheBudgetAndToACancellation() {
    Map<String, String> parts = Workbooks.parts(Workbooks.rows("a,b"));
    parts.put(Workbooks.STRINGS, "<sst>" + "<si><t>x</t></si>".repeat(200_000) + "</sst>");
    byte[] book = Workbooks.zip(parts);
    ReadMonitor cancelling =
        new ReadMonitor() {
          private int calls;

          @Override
          public void progress(double fraction) {
            if (++calls > 100) {
              throw new CancellationException();
            }
          }
        };

    assertThat(arcs(read(book))).isEqualTo("a>b");
    assertRefused(() -> read(book, ""), "over the budget");
    assertThatThrownBy(() -> GraphReader.read(Source.of("g", book), ReadOptions.DETECT, cancelling))
        .isInstanceOf(CancellationException.class);
  }

  /** The sheet is the last entry of the zip's index, which has its size 24 bytes in. */
  private static byte[] withSheetSize(int size) {
    byte[] book = Workbooks.of(Workbooks.rows("a,b"));
    int entry = new String(book, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
    return ByteBuffer.wrap(book).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + 24, size).array();
  }

  private static TableInput table(byte[] book) {
    return TableInput.of(Source.of("t", book));
  }

  private static byte[] workbook(String name) {
    return resource("workbooks/" + name + ".xlsx");
  }
}
