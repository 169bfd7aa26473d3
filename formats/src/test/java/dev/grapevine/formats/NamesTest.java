package dev.grapevine.formats;

import static dev.grapevine.formats.Fixtures.assertRefused;
import static dev.grapevine.formats.Fixtures.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.table.TableInput;
import dev.grapevine.formats.table.TableReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
  private final List<String> notes = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<graphml><key id='k' for='node' attr.name='name'/><graph><node id='n0'><data key='k'>Ann Lee</data></node><edge source='n0' target='n1'/></graph></graphml>",
        "<graphml><graph><node id='n0'><data key='d6'> <y:ShapeNode><y:Fill/><y:NodeLabel/><y:NodeLabel>Ann\nLee<y:LabelModel>x</y:LabelModel> </y:NodeLabel><y:NodeLabel>more</y:NodeLabel></y:ShapeNode></data></node><edge source='n0' target='n1'/></graph></graphml>",
        "<gexf><graph><nodes><node id='n0' label='Ann Lee'/><node id='n1' label='n1'/></nodes><edges><edge source='n0' target='n1'/></edges></graph></gexf>",
        "{\"nodes\": [{\"id\": \"n0\", \"label\": \"n0\", \"screen_name\": \"Ann Lee\"}], \"links\": [{\"source\": \"n0\", \"target\": \"n1\"}]}",
        "nodedef>name VARCHAR,label VARCHAR\nn0,Ann Lee\nedgedef>node1,node2\nn0,n1\n",
        "digraph { node [label=\"\\N\"] n0 [label=\"Ann Lee\"] n0 -> n1 }"
      })
  void keepsTheIdWithTheNameBesideIt(String text) {
    GraphData graph = read(text);
    DisplayNames names = DisplayNames.of(graph);

    assertThat(names.name(graph.names().find("n0"))).isEqualTo("Ann Lee");
    assertThat(names.name(graph.names().find("n1"))).isEmpty();
    assertThat(find(graph, "Ann Lee", "n1")).containsExactly("n0", "n1");
    assertThat(notes).singleElement().asString().contains("matched by their attribute");
  }

  @Test
  void showsNoClassAsAName() {
    assertThat(DisplayNames.of(named("a=bot b=bot c=bot d=human e=human")).name(0)).isEmpty();
  }

  @Test
  void prefersAnIdUnlessTheWholeListIsOfNames() {
    GraphData graph = named("a=b b=x c=y d=z");

    assertThat(find(graph, "b")).containsExactly("b");
    assertThat(find(graph, "a", "b", "y", "z")).containsExactly("a", "b", "c", "d");
    assertThat(find(graph, "b", "x", "y")).containsExactly("a", "b", "c");
  }

  @Test
  void doesNotTakeAnUnknownNumberForAName() {
    assertRefused(() -> find(named("1=7 2=8 3=9"), "1", "2", "9"), "no node '9'");
  }

  @Test
  void refusesANameThatSeveralNodesHave() {
    GraphData graph = named("a=kim b=kim c=lou d=max e=ned");
    TableInput table =
        TableInput.of(Source.of("t", "node,group\nlou,x\nmax,x\nned,y\nkim,y\n".getBytes(UTF_8)));

    assertRefused(() -> find(graph, "kim"), "several nodes have the label 'kim'");
    assertRefused(
        () -> new TableReader(graph, notes::add).groups(Parameter.groups("groups", ""), table),
        "line 5",
        "several nodes have the label 'kim'");
  }

  @Test
  void findsAnotherSpellingOnlyWhereNothingElseFits() {
    GraphData graph = read("ana @BoLee\ncy Cy\n@dee dee\n");

    assertThat(find(graph, "Cy", "@dee")).containsExactly("@dee", "Cy");
    assertThat(notes).isEmpty();
    assertThat(find(graph, "@Ana", "bolee", "@cy")).containsExactly("@BoLee", "ana", "cy");
    assertThat(notes).singleElement().asString().contains("'@Ana'", "letter case");
    assertRefused(() -> find(graph, "CY"), "'CY' fits several nodes");
  }

  @Test
  void findsAWholeNumberWithOrWithoutItsPoint() {
    assertThat(find(named("1.0=a 2=b 3=c"), "1", "2.0")).containsExactly("1.0", "2");
    assertThat(notes).singleElement().asString().contains(".0");
  }

  /** A path of nodes, from pairs of an id and a label. */
  private static GraphData named(String pairs) {
    StringBuilder text = new StringBuilder("digraph {");
    List<String> ids = new ArrayList<>();
    for (String pair : pairs.split(" ")) {
      text.append(pair.replace("=", " [label=")).append("] ");
      ids.add(pair.split("=")[0]);
    }
    return read(text + String.join(" -> ", ids) + "}");
  }

  private List<String> find(GraphData graph, String... keys) {
    int[] nodes =
        new TableReader(graph, notes::add)
            .nodes(Parameter.nodes("seeds", ""), List.of(keys), Optional.empty())
            .toArray();
    return IntStream.of(nodes).mapToObj(graph.names()::name).sorted().toList();
  }
}
