package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.ids;
import static dev.grapevine.formats.Fixtures.notes;
import static dev.grapevine.formats.Fixtures.read;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  static List<Samples.Sample> samples() {
    return Samples.ALL;
  }

  @ParameterizedTest
  @MethodSource("samples")
  void readsEachFormatHoweverItWasSaved(Samples.Sample sample) {
    List<String> order = ids(read(sample.text(), "format=" + sample.format()));
    for (Saved saved : Saved.values()) {
      GraphData data = read(saved.bytes(sample.text()));

      assertThat(data.reading().format()).as(saved.name()).isEqualTo(sample.format());
      assertThat(arcs(data)).as(saved.name()).isEqualTo(sample.arcs());
      assertThat(ids(data)).as(saved.name()).isEqualTo(order);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        Samples.PAJEK,
        Samples.GML,
        Samples.GRAPHML,
        Samples.GEXF,
        Samples.JSON,
        Samples.GRAPHOLOGY,
        Samples.CYTOSCAPE,
        Samples.DOT,
        Samples.GDF
      })
  void keepsNodeAttributes(String text) {
    GraphData data = read(text);
    NodeAttribute team =
        data.nodeAttributes().stream()
            .filter(each -> each.name().equals("team"))
            .findFirst()
            .orElseThrow();

    assertThat(team.values().name(team.valueOfNode()[data.names().find("Zoë")])).isEqualTo("red");
    assertThat(team.values().name(team.valueOfNode()[data.names().find("Ann Lee")]))
        .isEqualTo("blue");
    assertThat(team.valueOfNode()[data.names().find("d")]).isEqualTo(-1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%MatrixMarket matrix coordinate pattern symmetric \n2 2 1\n1 2\n",
        "% sym unweighted\n1 2\n",
        "*Vertices 2\n*Arcs\n*Edges\n1 2\n",
        "*Vertices 2\n*Edgeslist\n1 2\n",
        "graph [ edge [ source 1 target 2 ] ]",
        "<graphml><graph edgedefault='undirected'><edge source='1' target='2'/></graph></graphml>",
        "<graphml><graph><edge source='1' target='2' directed='false'/></graph></graphml>",
        "<gexf><graph><edges><edge source='1' target='2'/></edges></graph></gexf>",
        "{\"directed\": false, \"edges\": [{\"source\": 1, \"target\": 2}]}",
        "Source,Target,Type\n1,2,Undirected\n"
      })
  void takesTheDirectionFromTheFileUnlessTheUserOverridesIt(String text) {
    GraphData data = read(text);

    assertThat(arcs(data)).isEqualTo("1>2 2>1");
    assertThat(data.reading().directed()).isFalse();
    assertThat(data.topology().isSymmetric()).isTrue();
    assertThat(arcs(read(text, "directed=true"))).isEqualTo("1>2");
  }

  @Test
  void readsTheLessCommonForms() {
    assertThat(arcs(read("%%MatrixMarket matrix array real general\n2 2\n0\n0.5\n0\n0\n")))
        .isEqualTo("2>1:0.5");
    assertThat(arcs(read("% bip unweighted\n1 1\n"))).isEqualTo("left:1>right:1 right:1>left:1");
    assertThat(arcs(read("*Vertices 2\n*Matrix\n0 3\n0 0\n"))).isEqualTo("1>2:3");
    assertThat(arcs(read("*Vertices 3\n*Arcs\n1 2 4\n*Edges\n2 3\n")))
        .isEqualTo("1>2:4 2>3:1 3>2:1");
    assertThat(arcs(read("3 2 10\n7 2\n8 1 3\n9 2\n"))).isEqualTo("1>2 2>1 2>3 3>2");
    assertThat(arcs(read("graph [ edge [ source 1 target 2 ] directed 1 ]"))).isEqualTo("1>2");
    assertThat(
            arcs(
                read(
                    "{\"nodes\": [{\"name\": \"a\"}, {\"name\": \"b\"}], \"links\": [{\"source\": 1, \"target\": 0}]}")))
        .isEqualTo("a>b b>a");
    assertThat(
            arcs(
                read(
                    "<gexf><graph defaultedgetype='directed'><edges><edge source='a' target='b'/><edge source='b' target='c' weight='8.0'/></edges></graph></gexf>")))
        .isEqualTo("a>b:1 b>c:8");
  }

  @Test
  void tellsMetisFromAnEdgeListOfTheSameShape() {
    assertThat(read("4 4\n2 4\n1 3\n2 4\n1 3\n").reading().format()).isEqualTo("metis");
    assertThat(arcs(read("4 4\n1 2\n2 3\n3 4\n4 1\n"))).isEqualTo("1>2 2>3 3>4 4>1");
  }

  @Test
  void goesByNumbersWhereLabelsRepeat() {
    GraphData data = read("*Vertices 2\n1 same\n2 same\n*Arcs\n1 2\n");

    assertThat(arcs(data)).isEqualTo("1>2");
    assertThat(notes(data)).contains("labels are missing or repeated");
  }

  @Test
  void followsADeclaredEncodingAndAsksAboutAnUnknownOne() {
    Charset cyrillic = Charset.forName("windows-1251");
    String xml =
        "<?xml version='1.0' encoding='windows-1251'?><graphml><graph><edge source='Иван' target='b'/></graph></graphml>";
    byte[] list = "a b\nИван b\n".getBytes(cyrillic);

    assertThat(arcs(read(xml.getBytes(cyrillic)))).isEqualTo("Иван>b");
    assertRefused(() -> read(list), "g, line 2", "--encoding");
    assertRefused(() -> read(list, "encoding=utf-8"), "g, line 2", "--encoding");
    assertThat(arcs(read(list, "encoding=cp1251"))).isEqualTo("a>b Иван>b");
    assertThat(arcs(read("# Иван\n1 2\n".getBytes(cyrillic)))).isEqualTo("1>2");
    assertThat(notes(read(Saved.WINDOWS_1252.bytes("a b\nZoë b\n"))))
        .contains("Line 2", "windows-1252");
    assertRefused(
        () -> read("Zo\303\253 b\nZo\353 c\n".getBytes(ISO_8859_1)), "line 2", "--encoding");
    assertThat(arcs(read("a\ufffd b\n"))).isEqualTo("a\ufffd>b");
  }

  @Test
  void saysWhatIsWrongAndWhere() {
    assertRefused(() -> read(Samples.MTX.replace("4 4 3", "4 4 9")), "ends after 3 of its 9");
    assertRefused(() -> read(Samples.MTX.replace("4 4 3", "4 4 2")), "line 6", "more entries");
    assertRefused(() -> read(Samples.MTX.replace("4 4 3", "4 5 3")), "line 3", "square");
    assertRefused(() -> read(Samples.PAJEK.replace("2 3 0.25", "2 9")), "line 9", "'9'", "1 to 4");
    assertRefused(() -> read("5 9\n2 3 4\n1\n1 4\n1 3\n"), "declares 9 edges");
    assertRefused(() -> read(Samples.GML.substring(0, Samples.GML.length() - 3)), "ends inside");
    assertRefused(() -> read(Samples.GEXF.replace("</edges>", "")), "line 14", "not well formed");
    assertRefused(() -> read(Samples.GRAPHML.replace("target=\"b\"", "")), "line 9", "no target");
    assertRefused(() -> read(Samples.JSON.substring(0, 100)), "line 2", "JSON");
    assertRefused(() -> read("[{\"a\": 1}]"), "'nodes' and 'links'");
    assertRefused(() -> read("<!DOCTYPE html>\n<html>"), "web page");
    assertRefused(() -> read("1 2\n", "format=gml"), "not GML");
    assertRefused(() -> read("1 2\n", "format=tlp"), "--format 'tlp'", "graphml");
    assertRefused(() -> read(Saved.zip("1 2\n", "README", "edges")), "several files", "'README'");
    assertRefused(() -> read(Saved.zip("<Types/>", "[Content_Types].xml")), "no workbook");
    assertRefused(() -> read(Arrays.copyOf(Saved.GZIP.bytes(Samples.CSV), 40)), "cut short");
    assertRefused(() -> read(new byte[1000]), "not text");
  }
}
