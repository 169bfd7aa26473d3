package dev.grapevine.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.protobuf.util.JsonFormat;
import dev.grapevine.client.FakeServer;
import dev.grapevine.v1.Group;
import dev.grapevine.v1.Interval;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.ResultTable;
import io.grpc.Status;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultOutputTest extends CommandTestBase {
  @Test
  void boundsAreRoundedOutwards() {
    assertThat(run("solve toy --graph g").out())
        .endsWith(
            """
            Nodes won: 59.1 expected (between 57.99 and 60.31).
            That range is for the mean of many campaigns. 'evaluate' shows what a single one can give.
            No choice can exceed 63.21, so this one is certified to reach at least 91.7% of the optimum.
            These bounds hold with probability at least 99.9%.
            Target reached (48,000 samples in 0.31 s).
            """);
  }

  @Test
  void aMissingBoundIsSaidInWordsAndLeftOutOfJson() {
    Result.Builder unproved = FakeServer.answer().clearCertifiedRatio().clearOptimumUpperBound();
    server.script =
        request ->
            unproved.clearObjective().setObjective(Interval.newBuilder().setUpper(1)).build();
    assertThat(run("solve toy --graph g").out()).contains("No bound on the optimum is proved");

    JsonObject json = run("solve toy --graph g --json").json();
    assertThat(json.keySet())
        .contains("groups", "notes", "metrics")
        .doesNotContain("certifiedRatio", "optimumUpperBound");
    assertThat(json.getAsJsonObject("objective").get("lower").getAsDouble()).isZero();
  }

  @Test
  void aNegativeObjectiveHasNoRatio() {
    Interval negative =
        Interval.newBuilder().setEstimate(-1234.4).setLower(-1240.1).setUpper(-0.50009).build();
    server.script =
        request -> FakeServer.answer().clearCertifiedRatio().setObjective(negative).build();
    assertThat(run("solve toy --graph g").out())
        .contains("-1,234 expected (between -1,241 and -0.5)", "may be negative");
  }

  @Test
  void namesStayTextEverywhere() throws IOException {
    Result.Builder result = FakeServer.answer().clearSelection();
    for (String node : List.of("=1+1", "'@x", "a,\"b\"", "\033[2J\u009b", "</script><b>", "Zoë")) {
      result.addSelection(Pick.newBuilder().setNode(node).setRole("seed").setGain(-1));
      result.addGroups(Group.newBuilder().setName(node).setShare(0.5)).addNotes(node);
    }
    server.script = request -> result.build();

    Outcome words = run("solve toy --graph g --output DIR/out.csv --report DIR/out.html");
    assertThat(words.out()).contains("\\u001b[2J\\u009b", "Zoë").doesNotContain("\033", "\u009b");
    assertThat(read("out.csv"))
        .isEqualTo(
            "node,role,gain\n'=1+1,seed,-1\n''@x,seed,-1\n\"a,\"\"b\"\"\",seed,-1\n"
                + "\"\033[2J\u009b\",seed,-1\n</script><b>,seed,-1\nZoë,seed,-1\n");
    assertThat(read("out.html").replaceFirst("(?s)<footer>.*", ""))
        .contains("&lt;/script&gt;&lt;b&gt;")
        .doesNotContain("</script><b>", "\033");

    Outcome json = run("solve toy --graph g --json --progress json");
    assertThat(json.out() + json.err()).doesNotContain("\033", "\u009b");
    for (String printed : List.of(json.out(), json.err().lines().findFirst().orElseThrow())) {
      Result.Builder parsed = Result.newBuilder();
      JsonFormat.parser().merge(printed, parsed);
      assertThat(parsed.build()).isEqualTo(result.build());
    }
  }

  @Test
  void aNameStandsBesideItsIdButNotInTheSavedSelection() throws IOException {
    assertThat(run("solve toy --graph g").out()).doesNotContain(" name ");
    Pick.Builder pick = Pick.newBuilder().setNode("n3").setRole("seed").setGain(2);
    server.script =
        request ->
            FakeServer.answer().clearSelection().addSelection(pick.setName("<b>\033Ann")).build();

    assertThat(run("solve toy --graph g --output DIR/out.csv --report DIR/out.html").out())
        .containsPattern("node +name +role")
        .containsPattern("n3 +<b>\\\\u001bAnn +seed");
    assertThat(read("out.csv")).isEqualTo("node,role,gain\nn3,seed,2\n");
    assertThat(read("out.html")).contains("&lt;b&gt;\\u001bAnn");
  }

  @Test
  void longTablesAreCutOnTheScreenAndSavedInFull() throws IOException {
    Result.Builder result = FakeServer.answer();
    ResultTable.Builder table = result.addTablesBuilder().setName("membership").addColumns("node");
    for (int node = 0; node < 5000; node++) {
      table.addRowsBuilder().addCells("n" + node);
      result.addSelectionBuilder().setNode("n" + node);
    }
    Result large = result.build();
    server.script = request -> large;

    Outcome outcome = run("solve toy --graph g --table membership=DIR/m.csv");
    assertThat(outcome.out()).contains("4,990 more; --table membership=FILE").hasLineCount(76);
    assertThat(read("m.csv")).hasLineCount(5001);

    Outcome mistyped = run("solve toy --graph g --table members=DIR/m.csv");
    assertThat(mistyped.err()).contains("it has membership");
    assertThat(mistyped.out()).contains("Target reached");
    assertThat(read("m.csv")).hasLineCount(5001);
  }

  @ParameterizedTest
  @CsvSource({
    "INVALID_ARGUMENT,INFEASIBLE,2",
    "RESOURCE_EXHAUSTED,QUEUE_FULL,1",
    "INTERNAL,PLUGIN_FAILED,1"
  })
  void aRefusalIsOneLineWithTheRightStatus(Status.Code code, String reason, int status) {
    server.script =
        request -> {
          throw FakeServer.refusal(code.toStatus(), reason, "no\n\033[0m");
        };
    assertThat(run("solve toy --graph g"))
        .isEqualTo(new Outcome(status, "", "grapevine: no\\u000a\\u001b[0m\n"));
  }
}
