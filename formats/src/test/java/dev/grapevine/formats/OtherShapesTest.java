package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.arcs;
import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.attribute;
import static dev.grapevine.formats.Fixtures.notes;
import static dev.grapevine.formats.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The less common forms of DOT, DL, GDF, Pajek and JSON. Samples has the usual ones. */
class OtherShapesTest {
  @Test
  void readsDot() {
    assertThat(arcs(read("graph{a--b--c}"))).isEqualTo("a>b b>a b>c c>b");
    assertThat(arcs(read("digraph { {a b} -> {c; d} -> e:n; -1.5 -> a, b }")))
        .isEqualTo("-1.5>a -1.5>b a>c a>d b>c b>d c>e d>e");
    assertThat(arcs(read("digraph { a -> b [dir=back penwidth=3] c -> d [dir=both] }")))
        .isEqualTo("b>a c>d d>c");
    assertThat(
            attribute(
                read("digraph { node [team=x] a subgraph s { node [team=y] b } c -> a }"), "team"))
        .isEqualTo("a=x b=y c=x");
    assertThat(arcs(read("graph b {}\nb c {}\n"))).isEqualTo("b>c graph>b");
    assertRefused(() -> read("digraph {\na -> }"), "line 2", "'}'", "an id");
    assertRefused(() -> read("digraph { a -> b } digraph { c -> d }"), "one graph");
    assertRefused(() -> read("digraph " + "{".repeat(5000)), "nest");
  }

  @Test
  void readsDl() {
    assertThat(arcs(read("dl n=4\nformat = nodelist1\ndata:\n1 2 3\n2 3\n")))
        .isEqualTo("1>2 1>3 2>3 4");
    assertThat(arcs(read("DL N=3\nlabels:\na,b\n\"c d\"\ndata:\n0 1 0 0 0\n2 0 0 0\n")))
        .isEqualTo("a>b:1 b>c d:2");
    assertThat(arcs(read("dl n=2 labels embedded\ndata:\na b\na 0 1\nb 0 0\n"))).isEqualTo("a>b");
    assertThat(arcs(read("dl n=3, format=edgelist1\nlabels embedded:\ndata:\na b\nb c\n")))
        .isEqualTo("a>b b>c");
    assertThat(
            arcs(
                read(
                    "DL\nN=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\na\nb\nCOLUMN LABELS:\na\nb\nDATA:\n0 1\n0 0\n")))
        .isEqualTo("a>b");
    assertRefused(() -> read("dl nr=2, nc=3\ndata:\n1 0 1\n0 1 0\n"), "DL", "two modes");
    assertRefused(() -> read("dl n=2 nm=2\ndata:\n0 1 1 0\n0 1 1 0\n"), "DL", "several matrices");
    assertRefused(() -> read("dl n=100000000\ndata:\n0 1\n"), "ends inside");
    assertRefused(() -> read("dl n=150000000 format=edgelist1\ndata:\n1 2\n"), "limit");
  }

  @Test
  void readsTheDirectionOfEachGdfEdge() {
    assertThat(
            arcs(
                read(
                    "nodedef>name\na\nb\nc\nedgedef>node1,node2,directed BOOLEAN\na,b,true\nb,c,false\n")))
        .isEqualTo("a>b b>c c>b");
  }

  @Test
  void saysThatPajekRelationsWereMerged() {
    String start = "*Vertices 3\n*Arcslist :1 \"likes\"\n1 2 3\n";
    GraphData data = read(start + "*Arcs :2 \"asks\"\n2 3\n*Arcs\n2: 3 1\n");

    assertThat(arcs(data)).isEqualTo("1>2 1>3 2>3 3>1");
    assertThat(notes(data)).contains("'likes', 'asks' were merged");
    assertThat(notes(read(start))).doesNotContain("merged");
  }

  @Test
  void leavesTheNestedValuesOfNodeLinkDataAlone() {
    assertThat(
            arcs(
                read(
                    """
                    {"directed": true, "nodes": [{"id": "a", "data": {"id": 1}}, {"id": "b"}],
                     "links": [{"source": "a", "target": "b", "attributes": {"weight": 0.5}}]}
                    """)))
        .isEqualTo("a>b");
  }
}
