package dev.grapevine.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.client.FakeServer;
import dev.grapevine.v1.Result;
import dev.grapevine.v1.Value;
import io.grpc.Status;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CompareTest extends CommandTestBase {
  @BeforeEach
  void answerWithTheBudget() {
    server.script =
        request -> {
          Value k =
              request
                  .getProblem()
                  .getParametersOrDefault("k", Value.newBuilder().setText("1").build());
          if (k.getText().equals("99")) {
            throw FakeServer.refusal(Status.INVALID_ARGUMENT, "INFEASIBLE", "too many");
          }
          Result.Builder result =
              FakeServer.answer().setAlgorithm(request.getOptions().getAlgorithm());
          result.getObjectiveBuilder().setEstimate(Double.parseDouble(k.getText()));
          return result.putMetrics("priceOfFairness", -0.5).clearCertifiedRatio().build();
        };
  }

  @Test
  void runsEveryAlgorithmByDefault() {
    assertThat(run("compare toy --graph g").out())
        .contains("  auto ", "  degree ", "A dash stands");
  }

  @Test
  void anEndingThatIsNotCsvIsRefusedBeforeAnySolve() {
    assertThat(run("compare toy --graph g --output DIR/plan.gexf").err())
        .contains("cannot write a .gexf file");
    assertThat(server.solves).isEmpty();
  }

  @Test
  void crossesAlgorithmsWithASweep() {
    assertThat(
            run("compare toy --graph g --algorithms degree,auto --sweep k=2,5 --csv --fresh-samples")
                .out())
        .isEqualTo(
            """
            algorithm,k,selected,objective,lower,upper,optimum at most,certified,samples,seconds,\
            stop,cached samples,price of fairness
            degree,2,1,2,57.999,60.301,63.201,,48000,0.31,target reached,0,-0.5
            auto,2,1,2,57.999,60.301,63.201,,48000,0.31,target reached,0,-0.5
            degree,5,1,5,57.999,60.301,63.201,,48000,0.31,target reached,0,-0.5
            auto,5,1,5,57.999,60.301,63.201,,48000,0.31,target reached,0,-0.5
            """);
    assertThat(server.solves)
        .extracting(solve -> solve.getOptions().getRandomSeed())
        .doesNotHaveDuplicates();
  }

  @Test
  void aRefusedRowCostsNoOther() {
    Outcome outcome = run("compare toy --graph g --sweep k=2,99,5 --json");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.json().getAsJsonArray("runs"))
        .extracting(run -> run.getAsJsonObject().get("value").getAsInt())
        .containsExactly(2, 5);
    assertThat(outcome.json().get("refused").toString()).contains("99", "INFEASIBLE", "too many");
  }
}
