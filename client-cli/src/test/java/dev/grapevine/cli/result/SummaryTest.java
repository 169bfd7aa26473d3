package dev.grapevine.cli.result;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import dev.grapevine.cli.terminal.Terminal;
import dev.grapevine.v1.GraphInfo;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SummaryTest {
  private static final GraphInfo GRAPH =
      GraphInfo.newBuilder().setNodes(2000).setArcs(9000).setProbability("wc").build();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          loss avoided          | 25.31 | baseline=92.88 | avoids 25.3 of an expected loss of 92.9 (27%)
          nodes saved           | 13.4  | baseline=13.41 | saves 13.4 of 13.4 nodes at risk (99.9%)
          nodes saved           | 14    | baseline=13.4  | saves 14 of 13.4 nodes at risk (100%)
          nodes saved           | 900   | baseline=1000 totalWeight=5e4 | saves a weight of 900 of the 1,000 at risk (90%)
          nodes reached         | 428.9 | total=2000     | reaches 429 of 2,000 nodes (21%)
          nodes reached         | 4289  | total=90000    | reaches 4,289 of a possible 90,000 (4.8%)
          nodes reached         | 4289  | ''             | reaches 4,289 nodes
          nodes reached in time | 3     | ''             | reaches 3 of 2,000 nodes in time (0.15%)
          loss avoided          | 0     | baseline=0     | avoids 0 loss
          revenue               | 70    | total=200      | scores 70 for "revenue", of a possible 200 (35%)
          revenue               | 70    | baseline=20    | scores 70 for "revenue", against a baseline of 20
          nodes won             | -3    | total=200      | scores -3 for "nodes won"
          ''                    | 1     | ''             | scores 1 for "objective"
          nodes reached less X  | -3    | spread=500     | reaches 500 of 2,000 nodes (25%)
          """)
  void theHeadlineFollowsFromTheObjectivesName(
      String name, double value, String metrics, String expected) {
    assertThat(Summary.headline(result(name, value, metrics).build(), Optional.of(GRAPH)))
        .isEqualTo("This choice of 2 nodes " + expected + ".");
  }

  @Test
  void boostsAddToTheBaselineUnlessTheSeedsCountToo() {
    Pick boost = Pick.newBuilder().setNode("c").setRole("boost").setGain(5).build();
    Result gain = result("nodes corrected", 5.2, "baseline=20").addSelection(boost).build();
    Result all = result("nodes corrected", 25.2, "baseline=20").addSelection(boost).build();

    assertThat(Summary.headline(gain, Optional.empty()))
        .isEqualTo(
            "This choice of 2 seeds and 1 boost corrects 5.2 more nodes than the 20 with no boost (+26%).");
    assertThat(Summary.headline(all, Optional.empty()))
        .endsWith("corrects 25.2 nodes, against 20 with no boost.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          goal=90 fewestPossible=2 | It meets the goal of 90, and no smaller choice does.
          goal=90 fewestPossible=1 | It meets the goal of 90. Fewer nodes might too, but it takes at least 1 node.
          goal=99 fewestPossible=2 | It is not proved to meet the goal of 99. That takes at least 2 nodes.
          spent=97.3 budget=100    | It costs 97.3 of a budget of 100.
          spent=120 budget=100     | It costs 120, which is over the budget of 100.
          p10=20 p50=55 p90=210    | One campaign can differ: 8 times in 10 it gives from 20 to 210, and typically 55.
          p10=2 p50=2 p90=2        | One campaign gives 2 at least 8 times in 10.
          bestFound=125            | The best choice that a search found gives 125, which is 25% more.
          bestFound=101            | The best choice that a search found gives 101, which is not clearly more.
          """)
  void metricsOfPlanningBecomeSentencesAndAreNotListedAgain(String metrics, String expected) {
    Result result = result("nodes reached", 100, metrics).build();
    assertThat(Summary.details(result)).containsExactly(expected);
    assertThat(ResultText.metrics(result)).isEmpty();
  }

  @Test
  void sharesArePercentagesAndTheirBoundsRoundOutwards() {
    String metrics =
        "worstShareLower=0.27899 bestWorstShareUpper=0.37301 certifiedFairness=0.74799"
            + " priceOfFairness=-0.012 clickRatio=0.5 shares=0.5 costUpper=10.0001";
    assertThat(ResultText.metrics(result("x", 1, metrics).build()))
        .extracting(line -> line.replaceFirst(".*: ", ""))
        .containsExactlyInAnyOrder("27.8%", "37.4%", "74.7%", "-1.2%", "50.0%", "0.5", "10.01");
  }

  @Test
  void anObjectiveThatIsAShareIsOneEverywhere() {
    Result.Builder result =
        result("nodes reached less a cost, or the worst share", 0.25, "")
            .setOptimumUpperBound(0.30001)
            .addGroups(group("a", 100, 25))
            .addGroups(group("b", 100, 40));
    assertThat(printed(result, false))
        .startsWith("This choice of 2 nodes reaches 25.0% of the group that fares worst.")
        .contains("Worst share: 25.0% expected (between 23.7% and 26.3%)", "exceed 30.1%");

    result.getObjectiveBuilder().setEstimate(0.26);
    assertThat(printed(result, false)).contains("Nodes reached less a cost: 0.26 expected");
  }

  @Test
  void theWorstGroupIsMarkedAndDecimalsLineUp() {
    Result.Builder result =
        result("loss avoided", 20, "baseline=62")
            .addGroups(group("big", 53.264, 17.8))
            .addGroups(group("small", 8, 2.0004))
            .addGroups(Group.newBuilder().setName("safe"));
    assertThat(printed(result, false))
        .contains("The group that fares worst is small, with 25.0% of its loss avoided.")
        .contains(
            """
              group  chosen  at risk  avoided  share
              big         0    53.26    17.80  33.4%
              small       0     8.00     2.00  25.0%  <- worst
              safe        0     0.00     0.00   -
            """);
  }

  @Test
  void theWorstOfManyGroupsIsStillShown() {
    Result.Builder result = result("nodes reached", 20, "");
    for (int i = 0; i < 80; i++) {
      result.addGroups(group("g" + i, 100, 90 - i));
    }
    assertThat(printed(result, false)).containsPattern("g79 .* 11.0% +<- worst");
  }

  @Test
  void wcAndANegativeGainAreExplainedOnlyWhereTheyOccur() {
    Result.Builder result = result("nodes reached", 20, "");
    assertThat(printed(result, false)).contains("largest assumption").doesNotContain("negative");
    assertThat(ResultText.assumption(GRAPH.toBuilder().setProbability("0.1").build())).isEmpty();

    result.getSelectionBuilder(0).setGain(-4);
    assertThat(printed(result, false)).contains("A negative gain means");
  }

  @Test
  void anEvaluationSpeaksOfTheOptimumOnlyIfItWasBounded() {
    Result.Builder result = result("nodes reached", 20, "");
    assertThat(printed(result, true)).doesNotContain("optimum");
    assertThat(printed(result.setOptimumUpperBound(38).setCertifiedRatio(0.5), true))
        .contains("No choice can exceed 38", "at least 50.0% of the optimum");
  }

  @Test
  void aListThatBeatsTheBoundIsNotCalledOptimal() {
    Result.Builder result =
        result("nodes reached", 20, "").setOptimumUpperBound(9).setCertifiedRatio(1);

    assertThat(printed(result, true))
        .contains("It beats every choice within the limits")
        .doesNotContain("optimal");
  }

  private static Result.Builder result(String name, double value, String metrics) {
    Result.Builder result =
        Result.newBuilder()
            .setObjectiveName(name)
            .setConfidence(0.99)
            .setObjective(
                Interval.newBuilder()
                    .setEstimate(value)
                    .setLower(0.95 * value)
                    .setUpper(1.05 * value));
    for (String node : List.of("a", "b")) {
      result.addSelection(Pick.newBuilder().setNode(node).setRole("seed").setGain(10));
    }
    Splitter.on(' ')
        .omitEmptyStrings()
        .withKeyValueSeparator('=')
        .split(metrics)
        .forEach((metric, text) -> result.putMetrics(metric, Double.parseDouble(text)));
    return result;
  }

  private static Group.Builder group(String name, double base, double value) {
    return Group.newBuilder().setName(name).setBase(base).setValue(value).setShare(value / base);
  }

  private static String printed(Result.Builder result, boolean evaluated) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Terminal terminal = new Terminal(InputStream.nullInputStream(), out, out, 0);
    ResultText.print(terminal, result.build(), Optional.of(GRAPH), evaluated);
    terminal.flush();
    return out.toString(StandardCharsets.UTF_8).replace(System.lineSeparator(), "\n");
  }
}
