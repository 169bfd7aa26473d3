package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.read;
import static dev.grapevine.formats.Fixtures.resource;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.table.TableInput;
import dev.grapevine.formats.table.TableReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A format that is known and not read is refused by its name. In the cases, "~" ends a line. */
class ForeignFilesTest {
  @ParameterizedTest
  @CsvSource({
    "edges.parquet, Parquet",
    "edges.feather, Feather",
    "edges.arrows, Arrow",
    "edges.orc, ORC",
    "edges.avro, Avro",
    "edges.npy, NumPy",
    "edges.npz, .npz",
    "edges.pkl, pickle",
    "edges.rds, .rds",
    "edges.RData, .RData",
    "edges.sav, SPSS",
    "edges.dta, Stata",
    "edges.h5, HDF5",
    "edges.ods, .ods",
    "edges.xls, (.xls)",
    "edges.leda, LEDA",
    "edges.dimacs, DIMACS",
    "edges.rb, Harwell-Boeing",
    "edges.jsonl, JSON lines",
    "v4.mat, MATLAB 4",
    "v73.mat, MATLAB 7.3"
  })
  void namesWhatRealWritersSave(String file, String name) {
    assertRefusedEverywhere(resource("foreign/" + file), name);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "version https://git-lfs.github.com/spec/v1~oid sha256:ab~size 12~|git lfs pull",
        "/annex/objects/MD5E-s12--ab.csv~|git-annex",
        "<table><tr><td>a</td><td>b</td></tr></table>|HTML",
        "{\\rtf1\\ansi a b\\par}|RTF",
        "%PDF-1.4~1 0 obj~|PDF",
        "<?xml version='1.0'?>~<graph xmlns='http://www.cs.rpi.edu/XGMML'/>|XGMML",
        "@prefix e: <urn:e> .~e:a e:knows e:b .~|Turtle",
        "(tlp \"2.3\"~(nodes 0..2)~|Tulip",
        "*Node data~ID team~a x~*Tie data~from to~a b~|VNA",
        ">>graph6<<Ch~|graph6",
        "CREATE TABLE edges (a text, b text);~|SQL",
        "flowchart LR~a --> b~|Mermaid",
        "nodes:~- a~- b~|YAML"
      })
  void namesTexts(String lines, String name) {
    assertRefusedEverywhere(lines.replace('~', '\n').getBytes(UTF_8), name);
  }

  @Test
  void namesArchivesAndProgramsOwnFiles() {
    assertRefusedEverywhere("SQLite format 3\0\20\0".getBytes(ISO_8859_1), "SQLite");
    assertRefusedEverywhere("7z\274\257\047\034\0\4".getBytes(ISO_8859_1), "7z");
    assertRefusedEverywhere("Rar!\032\7\1\0".getBytes(ISO_8859_1), "RAR");
    assertRefusedEverywhere(Saved.zip("<a/>", "_rels/.rels", "word/document.xml"), "Word");
    assertRefusedEverywhere(Saved.zip("", "_rels/.rels", "xl/workbook.bin"), ".xlsb");
    assertRefusedEverywhere(Saved.zip("<a/>", "Project_xml", "Workspace_1_xml"), "Gephi");
    assertRefusedEverywhere(Saved.zip("", "CytoscapeSession-1/3.0.0.version"), "Cytoscape");
  }

  @Test
  void namesGraphFormatsThatHaveNoBanner() {
    assertRefused(() -> read(resource("foreign/edges.lgl")), "LGL");
    assertRefused(() -> read("# a\nb 0.5\nc 0.25\n# b\nc 0.5\n"), "LGL");
    assertRefused(() -> read("1 Ana\n2 Bo\n#\n1 2\n"), "TGF");
    assertRefused(() -> read("<u:a> <u:knows> <u:b> .\n"), "N-Triples", "--columns 1,3");
    assertThat(arcs(read("<u:a> <u:knows> <u:b> .\n", "columns=1,3"))).isEqualTo("<u:a>><u:b>");
    assertRefused(() -> read("DQc\n"), "graph6");
    assertRefused(() -> read("a 2\nb {}\nc {}\nb 0\n"), "multiline adjacency list");
  }

  @Test
  void refusesAGraphWhereATableIsWanted() {
    assertRefusedAsTable(Samples.GRAPHML.getBytes(UTF_8), "GraphML");
    assertRefusedAsTable(Samples.JSON.getBytes(UTF_8), "JSON");
    assertRefusedAsTable(resource("matlab/school.mat"), "MATLAB");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "PAR1 ORC1~ORC1 RDX2~|ORC1>RDX2 PAR1>ORC1",
        "c p~p edge~|c>p p>edge",
        "dl n~n version~|dl>n n>version",
        "1 2~2 3~3 1~#~1 3~|1>2 1>3 2>3 3>1",
        "# 1~1 2~# 2~2 1~|1>2 2>1",
        "# first~1 2~# second~2 3~|1>2 2>3"
      })
  void leavesAnEdgeListThatStartsLikeOne(String lines, String arcs) {
    assertThat(arcs(read(lines.replace('~', '\n')))).isEqualTo(arcs);
  }

  private static void assertRefusedEverywhere(byte[] file, String name) {
    assertRefused(() -> read(file), "g: it is ", name, "; ");
    assertRefusedAsTable(file, name);
  }

  private static void assertRefusedAsTable(byte[] file, String name) {
    TableReader reader = new TableReader(read("a b\n"), note -> {});
    assertRefused(
        () -> reader.groups(Parameter.groups("groups", ""), TableInput.of(Source.of("t", file))),
        "t: it is ",
        name);
  }
}
