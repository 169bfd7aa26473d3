package dev.grapevine.formats.table;

import static dev.grapevine.formats.Fixtures.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.formats.Fixtures;
import dev.grapevine.formats.GraphData;
import dev.grapevine.formats.Source;
import dev.grapevine.formats.TextOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that were not made for the graph: with other people, other keys and gaps. */
class PeopleTablesTest {
  private static final Parameter<Groups> GROUPS = Parameter.groups("groups", "");
  private static final Parameter<NodeTable> WEIGHTS = Parameter.nodeTable("weights", "", "weight");

  private final List<String> notes = new ArrayList<>();
  private GraphData graph = Fixtures.read("1,2\n1,3\n2,3\n3,4\n4,1\n");

  @Test
  void skipsPeopleWithNoArcAndCountsThem() {
    assertThat(groups("user,team\n1,x\n9,z\n2,y\n,x\nNA,y\n")).isEqualTo("x[1] y[2]");
    assertThat(notes).hasSize(2);
    assertThat(notes.get(0)).contains("1 of 5 rows", "'9'", "--groups-strict");
    assertThat(notes.get(1)).contains("2 of 5 rows");
    assertThat(weights(WEIGHTS, "9 5\n1 2\n").column(0, 0)[graph.names().find("1")]).isEqualTo(2);
  }

  @Test
  void refusesThemOnRequestOrWhereEveryRowMatters() {
    assertRefused(() -> groups("1,x\n2,x\n9,y\n", Optional.of(true)), "line 3", "no node '9'");
    assertRefused(() -> weights(WEIGHTS.strict(), "1 2\n2 2\n9 5\n"), "line 3", "no node '9'");
    assertRefused(
        () ->
            reader()
                .nodes(
                    Parameter.nodes("rumor", ""),
                    List.of(),
                    Optional.of(file("1\n2\n9\n", Optional.of(false)))),
        "line 3",
        "no node '9'");
    assertRefused(() -> groups("1,x\n2,x\n1.23457E+17,y\n"), "line 3");
  }

  @Test
  void refusesATableThatMostlyMisses() {
    String roster = "id,team\n1,x\n8,x\n9,y\n";

    assertRefused(
        () -> groups(roster), "line 3", "2 of the 3 rows", "--groups-key", "--no-groups-strict");
    assertThat(groups(roster, Optional.of(false))).isEqualTo("x[1]");
    assertRefused(() -> groups("id,team\n8,x\n", Optional.of(false)), "no node '8'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,team,new_id\n90017,x,1\n90420,x,2\n91234,y,3\n",
        "id,twitter_id,team\n3,1,x\n4,2,x\n5,3,y\n",
        "Staff of 2024\nid,team,new_id\n90017,x,1\n90420,x,2\n91234,y,3\n",
        "id,code,team\n91,1,x\n92,2,x\n93,3,y\n",
        "name,id_str,followers,team\nAna,1,4,x\nBo,2,3,x\nCy,3,2,y\nDee,9,1,y\n",
        "\"id\" \"team\"\n\"4\" 1 \"x\"\n\"3\" 2 \"x\"\n\"2\" 3 \"y\"\n",
        "id,team\n1,x\n2,x\nid,team\n3,y\n"
      })
  void takesTheKeyThatFindsTheNodes(String text) {
    assertThat(groups(text)).isEqualTo("x[1, 2] y[3]");
  }

  @Test
  void takesNoOtherNumbersForTheKey() {
    assertRefused(() -> groups("id,age,team\n71,1,x\n72,2,x\n73,3,y\n"), "no node '71'");
    assertRefused(() -> groups("id,group_id\n71,1\n72,2\n73,3\n"), "no node '71'");
    assertRefused(() -> weights(WEIGHTS, "id,posts\n71,1\n72,2\n73,3\n"), "no node '71'");
    assertThat(weights(WEIGHTS, "id,new_id,loss\n91,1,0.5\n").column(0, 0)[graph.names().find("1")])
        .isEqualTo(0.5);

    graph = Fixtures.read("ana,bo\nbo,cy\ncy,dee\n", "header=false");
    assertThat(groups("employee,manager,team\nana,bo,x\nbo,cy,x\nzed,ana,y\ncy,dee,y\n"))
        .isEqualTo("x[ana, bo] y[cy]");
  }

  @Test
  void findsTheKeyBelowATopOfPeopleWithNoArc() {
    String strangers =
        IntStream.range(100, 400)
            .mapToObj(id -> "9" + id + "," + id + ",z\n")
            .collect(Collectors.joining());

    assertThat(groups("id,new_id,team\n" + strangers + "91,1,x\n", Optional.of(false)))
        .isEqualTo("x[1]");
  }

  @Test
  void takesNaForNoGroupUnlessTheGroupsAreCodes() {
    assertThat(groups("user,team\n1,x\n2,NA\n3,y\n4,NULL\n")).isEqualTo("x[1] y[3]");
    assertThat(notes).anyMatch(note -> note.contains("'NA' was read as no group"));
    assertThat(groups("user,sex\n1,F\n2,NA\n")).isEqualTo("F[1]");
    assertThat(groups("user,region\n1,EU\n2,NA\n")).isEqualTo("EU[1] NA[2]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "red\t1\t2\t3\nblue\t3\t4\n",
        "red,1,2,3\nblue,3,4,99\nempty\n",
        "red: 1 2 3\nblue: 3 4\n",
        "red: 1, 2, 3\nblue: 3, 4\n",
        "group,members\nred,1;2;3\nblue,3;4\n"
      })
  void readsOneGroupALine(String text) {
    assertThat(groups(text)).isEqualTo("blue[3, 4] red[1, 2, 3]");
    assertThat(notes.get(0)).contains("Each line was read as one group");
  }

  @Test
  void numbersTheGroupsOfLinesThatHoldOnlyMembers() {
    assertThat(groups("1 2 3\n3 4\n")).isEqualTo("1[1, 2, 3] 2[3, 4]");
    assertThat(groups("1,Team 1\n2,Team 2\n")).isEqualTo("Team 1[1] Team 2[2]");
    assertRefused(() -> groups("1 1 2\n2 1\n3 2\n4 1 2\n"), "--group-by");
    assertRefused(
        () -> reader().groups(GROUPS.disjoint(), file("a 1 2\nb 2 3\n", Optional.empty())),
        "line 2",
        "two groups");
  }

  private TableReader reader() {
    return new TableReader(graph, notes::add);
  }

  private NodeTable weights(Parameter<NodeTable> parameter, String text) {
    return reader().nodeTable(parameter, file(text, Optional.empty()));
  }

  private String groups(String text) {
    return groups(text, Optional.empty());
  }

  private String groups(String text, Optional<Boolean> strict) {
    Groups groups = reader().groups(GROUPS, file(text, strict));
    return IntStream.range(0, groups.count())
        .mapToObj(
            group ->
                groups.name(group)
                    + IntStream.of(groups.members(group))
                        .mapToObj(graph.names()::name)
                        .sorted()
                        .toList())
        .collect(Collectors.joining(" "));
  }

  private static TableInput file(String text, Optional<Boolean> strict) {
    return new TableInput(
        Optional.of(Source.of("t", text.getBytes(UTF_8))),
        "",
        List.of(),
        TextOptions.DETECT,
        strict);
  }
}
