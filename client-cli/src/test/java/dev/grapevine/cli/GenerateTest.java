package dev.grapevine.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GenerateTest extends CommandTestBase {
  @ParameterizedTest
  @CsvSource({
    "3, 6, true",
    "3, 6, false",
    "30, 870, true",
    "31, 930, false",
    "30, 840, false",
    "100, 100, true",
    "100, 5000, true",
    "2000, 30000, true",
    "2000, 30000, false"
  })
  void makesExactlyTheNodesAndDistinctArcsAskedFor(int nodes, int arcs, boolean directed) {
    List<List<Integer>> edges =
        edges(
            "--group-count 3 --nodes "
                + nodes
                + " --arcs "
                + arcs
                + (directed ? "" : " --undirected"));
    Set<List<Integer>> distinct = new HashSet<>(edges);
    if (!directed) {
      edges.forEach(edge -> distinct.add(List.of(edge.get(1), edge.get(0))));
    }
    assertThat(edges).hasSize(directed ? arcs : arcs / 2).noneMatch(e -> e.get(0).equals(e.get(1)));
    assertThat(distinct).hasSize(arcs);
    assertThat(edges.stream().map(edge -> edge.get(0)).distinct().toList())
        .isEqualTo(IntStream.range(0, nodes).boxed().toList());
    assertThat(edges).allMatch(edge -> edge.get(1) < nodes);
  }

  @Test
  void degreesFollowThePowerLawAndArcsTheGroups() throws IOException {
    List<List<Integer>> edges = edges("--nodes 20000 --arcs 200000 --groups-output DIR/groups.csv");
    List<String> groups =
        read("groups.csv").lines().skip(1).map(line -> line.split(",")[1]).toList();
    double inside =
        edges.stream().filter(e -> groups.get(e.get(0)).equals(groups.get(e.get(1)))).count();
    // Four arcs in five stay at home, and 28% of the rest come home by chance.
    assertThat(inside / edges.size()).isCloseTo(0.856, within(0.02));

    double[] inDegrees = new double[groups.size()];
    edges.forEach(edge -> inDegrees[edge.get(1)]++);
    double[] tail = Arrays.stream(inDegrees).filter(degree -> degree >= 20).toArray();
    double hillEstimate =
        1 + 1 / Arrays.stream(tail).map(d -> Math.log(d / 19.5)).average().orElseThrow();
    assertThat(hillEstimate).isCloseTo(2.5, within(0.25));
  }

  @Test
  void theSeedAloneDecidesTheGraph() throws IOException {
    assertThat(edges("--nodes 100 --instance-seed 1"))
        .isEqualTo(edges("--nodes 100 --instance-seed 1 --rumor-output DIR/rumor.txt"))
        .isNotEqualTo(edges("--nodes 100 --instance-seed 2"));
    assertThat(read("rumor.txt").lines()).hasSize(10).doesNotHaveDuplicates();
  }

  /** The hashes are those of release 1.0. */
  @ParameterizedTest
  @CsvSource({
    "--nodes 200000 --arcs 1000000, d98077eb5fbd7ec2",
    "--nodes 3000 --arcs 60000 --undirected --exponent 2.2, 6de6143d58da5e2d",
    "--nodes 60 --arcs 3400 --mixing 0, f5ee2aaa3448611c"
  })
  void theSameOptionsGiveTheSameBytesInEveryRelease(String options, String sha256) {
    assertThat(Hashing.sha256().hashString(runAlone("graph generate " + options).out(), UTF_8))
        .asString()
        .startsWith(sha256);
  }

  @Test
  void refusesMoreArcsThanFit() {
    assertThat(runAlone("graph generate --nodes 10 --arcs 91"))
        .isEqualTo(new Outcome(2, "", "grapevine: --arcs must be from 10 to 90 for 10 nodes\n"));
  }

  private List<List<Integer>> edges(String options) {
    return runAlone("graph generate " + options)
        .out()
        .lines()
        .skip(1)
        .map(line -> Arrays.stream(line.split(" ")).map(Integer::valueOf).toList())
        .toList();
  }
}
