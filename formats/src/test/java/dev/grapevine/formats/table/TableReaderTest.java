package dev.grapevine.formats.table;

import static dev.grapevine.formats.Fixtures.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.GroupTable;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.Fixtures;
import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.Saved;
import dev.grapevine.formats.Source;
import dev.grapevine.formats.TextOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
  private static final Parameter<NodeSet> SEEDS = Parameter.nodes("seeds", "").withRole("seed");
  private static final Parameter<NodeSet> BOOST = Parameter.nodes("boost", "").withRole("boost");
  private static final Parameter<NodeTable> WEIGHTS =
      Parameter.nodeTable("weights", "", "weight").atLeast(0);
  private static final Parameter<Groups> GROUPS = Parameter.groups("groups", "");
  private static final Parameter<GroupTable> QUOTAS =
      Parameter.groupTable("quotas", "", "least", "most").atLeast(0);

  private final List<String> notes = new ArrayList<>();
  private GraphData graph = Fixtures.read("1,2\n2,3\n3,Zoë\nZoë,Ann Lee\n=1+1,1\nuser,1\n");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1\nZoë\nAnn Lee\n",
        "# sources\n 1 \n\n\"Zoë\"\nAnn Lee\n1\n",
        "NODE\n1\nZoë\nAnn Lee\n",
        "node\n1.0\nZoë\nAnn Lee\n",
        "Seeds\n1\nZoë\nAnn Lee\n",
        "Our picks\n\nnode id\n1\nZoë\nAnn Lee\n",
        "1, Zoë, Ann Lee\n",
        "Our picks;\nscore;ID\n0,5;1\n2;Zoë\n3;Ann Lee\n",
        "1,0.5\nZoë,0.2\nAnn Lee,0.1\n",
        "node,role,gain\n1,seed,3\nZoë,seed,2\n2,boost,2\nAnn Lee,seed,1\n"
      })
  void readsNodeLists(String text) {
    for (Saved saved : Saved.values()) {
      assertThat(names(reader().nodes(SEEDS, List.of(), Optional.of(file(saved.bytes(text), "")))))
          .as(saved.name())
          .containsExactlyInAnyOrder("1", "Zoë", "Ann Lee");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 0.5\nZoë 0.125\n",
        "1 0,5\nZoë 0,125\n",
        "1,50%\nZoë,12.5%\n3,\n",
        "Node;Loss\n1;0,5\n;\nZoë;0,125\n",
        "Losses by person,\n,\nwho,how much\n\"1\",\"0.5\"\nZoë , 0.125\n",
        "Report 2\nnode weight\n1 0.5\nZoë 0.125\n",
        "WEIGHT,age,note,Id\n0.5,3,x,1\n0.125,2,y,Zoë\n",
        "id,remarks,loss (%)\n1,x,50\nZoë,y,12.5\n",
        ",node,weight\n0,1,0.5\n1,Zoë,0.125\n",
        "0.5\t1\n0.125\tZoë\n"
      })
  void readsNodeTables(String text) {
    for (Saved saved : Saved.values()) {
      NodeTable table = reader().nodeTable(WEIGHTS, file(saved.bytes(text), ""));

      assertThat(table.column(0, -1)[graph.names().find("1")]).as(saved.name()).isEqualTo(0.5);
      assertThat(table.column(0, -1)[graph.names().find("Zoë")]).isEqualTo(0.125);
      assertThat(table.missing(0)).isEqualTo(graph.names().size() - 2);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 g10\n2 g9\nZoë g9\n",
        "id,target\nZoë,g9\n2,g9\n1,g10\n3,\n",
        "Teams;;\nRemarks;TEAM;Person\nx;g10;1\ny;g9;2\nz;g9;Zoë\n",
        "Id,Label,leaning\n1,One,g10\n2,Two,g9\nZoë,Three,g9\n",
        "g10,1\ng9,2\ng9,Zoë\n"
      })
  void readsGroupsInNaturalOrder(String text) {
    for (Saved saved : Saved.values()) {
      assertThat(spell(reader().groups(GROUPS.disjoint(), file(saved.bytes(text), ""))))
          .as(saved.name())
          .isEqualTo("g9[2, Zoë] g10[1]");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "7 1 2\nZoë 0\n",
        "group,least,most\n7,1,2\nZoë,0,\n",
        "Quotas for 2024\nMax;Note;Min;Country\n2;x;1;7\n;y;0;Zoë\n",
        "land,floor,cap\n7,1,2\nZoë,0,\n"
      })
  void readsGroupTables(String text) {
    for (Saved saved : Saved.values()) {
      assertThat(reader().groupTable(QUOTAS, file(saved.bytes(text), "")).rows())
          .as(saved.name())
          .containsExactly(
              new GroupTable.Row("7", List.of(1.0, 2.0)),
              new GroupTable.Row("Zoë", List.of(0.0, Double.NaN)));
    }
  }

  @Test
  void readsBackASavedSelection() {
    TableInput saved = file("node,role,gain\n'=1+1,seed,3\n2,boost,1\n", "");

    assertThat(names(reader().nodes(SEEDS, List.of("3"), Optional.of(saved))))
        .containsExactlyInAnyOrder("=1+1", "3");
    assertThat(names(reader().savedRole(BOOST, SEEDS, saved))).containsExactly("2");
    assertThat(reader().savedRole(BOOST, SEEDS, file("1\n2\n", ""))).isEqualTo(NodeSet.EMPTY);
    assertThat(reader().nodes(Parameter.nodes("exclude", ""), List.of(), Optional.of(saved)).size())
        .isEqualTo(2);
  }

  @Test
  void tellsAGuardFromAnApostropheOfTheId() {
    graph = Fixtures.read("=a '=a\n");

    assertThat(names(nodes("node,role,gain\n'=a,seed,1\n"))).containsExactly("=a");
    assertThat(names(nodes("node,role,gain\n''=a,seed,1\n"))).containsExactly("'=a");
    assertThat(names(nodes("'=a\n"))).containsExactly("'=a");
  }

  @Test
  void doesNotTakeDataForAHeader() {
    assertThat(names(nodes("user\n1\n"))).containsExactlyInAnyOrder("user", "1");
    assertThat(spell(reader().groups(GROUPS, file("Zoë team\n1 team\n", ""))))
        .isEqualTo("team[1, Zoë]");
    assertThat(notes).isEmpty();
    assertThat(names(nodes("Zoe\u0308\n"))).containsExactly("Zoë");
    assertThat(names(nodes("influencer\n1\n"))).containsExactly("1");
    assertThat(notes).singleElement().asString().contains("--seeds:", "--no-seeds-header");
  }

  @Test
  void letsGroupsOverlapUnlessTheParameterForbidsIt() {
    String columns = "id,status,grade\n1,staff,a\n2,student,a\n";

    assertThat(spell(reader().groups(GROUPS, file(columns, "columns=Status,3"))))
        .isEqualTo("grade=a[1, 2] status=staff[1] status=student[2]");
    assertThat(spell(reader().groups(GROUPS, file("1 x\n1 y\n", "")))).isEqualTo("x[1] y[1]");
    assertRefused(
        () -> reader().groups(GROUPS.disjoint(), file("1 x\n1 y\n", "")),
        "t, line 2",
        "two groups");
    assertRefused(
        () -> reader().groups(GROUPS, file(columns, "")), "'status', 'grade'", "--group-by");
    assertRefused(
        () -> reader().groups(GROUPS, file(columns, "columns=year")),
        "'year'",
        "'status', 'grade'");
  }

  @Test
  void usesTheAttributesOfTheGraph() {
    graph =
        Fixtures.read(
            "graph [ node [ id 5 label \"a\" value 2 ] node [ id 6 label \"b\" value 10 ] edge [ source 5 target 6 ] ]");
    TableInput value = new TableInput(Optional.empty(), "", List.of("Value"), TextOptions.DETECT);
    TableInput absent = new TableInput(Optional.empty(), "", List.of("team"), TextOptions.DETECT);

    assertThat(spell(reader().groups(GROUPS, value))).isEqualTo("2[a] 10[b]");
    assertThat(reader().nodeTable(WEIGHTS, value).column(0, 0)).containsExactly(2, 10);
    assertRefused(() -> reader().groups(GROUPS, absent), "'team'", "'value'");
    assertThat(names(reader().nodes(SEEDS, List.of("6"), Optional.empty()))).containsExactly("b");
    assertThat(notes).singleElement().asString().contains("attribute 'id'");
  }

  @Test
  void findsAColumnOfTheArcs() {
    Parameter<float[]> boosted =
        Parameter.arcColumn("boosted", "", "boosted", "4").atLeast(0).atMost(1);
    graph = Fixtures.read("a b 0.1 0.3 1999\n");

    assertThat(reader().arcColumn(boosted, "").orElseThrow()).containsExactly(0.3f);
    assertRefused(() -> reader().arcColumn(boosted, "5"), "line 1 has 1999", "at most 1");
    assertRefused(() -> reader().arcColumn(boosted, "x"), "'x'", "'3', '4', '5'");
    graph = Fixtures.read("a b 0.1\n");
    assertThat(reader().arcColumn(boosted, "")).isEmpty();
  }

  @Test
  void saysWhatIsWrongAndWhere() {
    assertRefused(
        () -> reader().nodes(SEEDS, List.of("1", "99"), Optional.empty()), "--seeds", "'99'");
    assertRefused(() -> nodes("1\n99\n"), "t, line 2", "no node '99'");
    assertRefused(() -> nodes("99\n1\n"), "t, line 1", "no node '99'");
    assertRefused(() -> nodes("nobody\nZoë\n"), "line 1", "--seeds-header");
    assertRefused(() -> nodes("1 2\n2 3\n"), "--seeds-key");
    assertRefused(() -> weights("99 3\n", ""), "line 1", "no node '99'");
    assertRefused(() -> weights("1 0.5\n2 -1\n", ""), "line 2", "'-1'", "at least 0");
    assertRefused(() -> weights("1,0.5\n2,#DIV/0!\n", ""), "line 2", "a number");
    assertRefused(() -> weights("1,0.5\n#REF!,0.2\n", ""), "line 2", "no node '#REF!'");
    assertRefused(() -> nodes("#N/A\n1\n2\n"), "line 1", "no node '#N/A'");
    assertRefused(() -> weights("1 0.5\n1 0.6\n", ""), "line 2", "another value");
    assertRefused(() -> weights("1;1.234\n", ""), "line 1", "--weights-decimal");
    assertRefused(() -> weights("id,a,b\n1,2,3\n", ""), "--weights-columns");
    assertRefused(() -> weights("id,weight\n", ""), "no rows");
    assertThat(weights("id,a,b\n1,2,3\n", "key=a columns=b").column(0, 0)[graph.names().find("2")])
        .isEqualTo(3);
  }

  @Test
  void notesAHeaderOnlyWhereItIsAGuess() {
    nodes("node,role,gain\n1,seed,3\n");
    reader().groups(GROUPS, file("node,group\nZoë,x\n", ""));
    assertThat(notes).isEmpty();
    nodes("pick,gain\n1,3\n");
    assertThat(notes).singleElement().asString().contains("read as a header");
  }

  private TableReader reader() {
    return new TableReader(graph, notes::add);
  }

  private NodeSet nodes(String text) {
    return reader().nodes(SEEDS, List.of(), Optional.of(file(text, "")));
  }

  private NodeTable weights(String text, String options) {
    return reader().nodeTable(WEIGHTS, file(text, options));
  }

  private static TableInput file(String text, String options) {
    return file(text.getBytes(UTF_8), options);
  }

  private static TableInput file(byte[] bytes, String options) {
    Map<String, String> given = Fixtures.options(options);
    return new TableInput(
        Optional.of(Source.of("t", bytes)),
        given.getOrDefault("key", ""),
        Fixtures.columns(given),
        Fixtures.text(given));
  }

  private List<String> names(NodeSet nodes) {
    return IntStream.of(nodes.toArray()).mapToObj(graph.names()::name).sorted().toList();
  }

  private String spell(Groups groups) {
    return IntStream.range(0, groups.count())
        .mapToObj(group -> groups.name(group) + names(NodeSet.of(groups.members(group))))
        .collect(Collectors.joining(" "));
  }
}
