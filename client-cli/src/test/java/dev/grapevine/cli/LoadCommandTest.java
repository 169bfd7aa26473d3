package dev.grapevine.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.gson.JsonObject;
import dev.grapevine.client.FakeServer;
import dev.grapevine.v1.Problem;
import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class LoadCommandTest extends CommandTestBase {
  @Test
  void aClosedLoopCountsEveryRequestAndVariesItsSeed() {
    JsonObject json = run("load toy --graph g --clients 3 --duration 300ms --json").json();

    // One request checks the input before the clock starts.
    assertThat(json.get("completed").getAsInt()).isPositive().isEqualTo(server.solves.size() - 1);
    assertThat(json.get("failed").getAsInt()).isZero();
    assertThat(json.getAsJsonObject("certifiedRatio").get("min").getAsDouble())
        .isEqualTo(FakeServer.answer().getCertifiedRatio());
    assertThat(server.solves)
        .extracting(solve -> solve.getOptions().getRandomSeed())
        .doesNotHaveDuplicates();
  }

  @Test
  void aFixedRateChargesTheWaitToTheServer() {
    server.script =
        request -> {
          Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(50));
          return FakeServer.answer().build();
        };
    JsonObject json =
        run("load toy --graph g --clients 1 --rate 100 --duration 100ms --json").json();

    // The tenth request is due at 90 ms, and cannot end before 10 × 50 ms.
    assertThat(json.get("completed").getAsInt()).isEqualTo(10);
    assertThat(json.getAsJsonObject("resultMillis").get("max").getAsDouble())
        .isGreaterThanOrEqualTo(410);
  }

  @Test
  void stopsByItselfWhenNoSolveEnds() {
    server.script = request -> FakeServer.answer().clearStopReason().build();
    Outcome outcome =
        run("load toy --graph g --clients 2 --rate 100 --duration 100ms --grace 500ms --json");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.json().get("errors"))
        .hasToString("{\"DEADLINE_EXCEEDED\":2,\"NOT_STARTED\":8}");
  }

  @Test
  void aScenarioMixesByWeightAndCountsErrorsByStatus() throws IOException {
    write(
        "mix",
        "\ufeff# two kinds\r\n3 toy -k 1 --exclude 'a b'  # most\r\n\r\ntoy -k 2 --graph other\r\n");
    server.script =
        request -> {
          if (request.getProblem().getGraph().getName().equals("other")) {
            throw FakeServer.refusal(Status.RESOURCE_EXHAUSTED, "QUEUE_FULL", "later");
          }
          return FakeServer.answer().build();
        };
    JsonObject json =
        run("load --scenario DIR/mix --graph g --undirected --random-seed 5 --rate 400 --duration 100ms --json")
            .json();

    assertThat(json.get("completed").getAsInt()).isBetween(29, 31);
    assertThat(json.getAsJsonObject("errors").get("RESOURCE_EXHAUSTED").getAsInt())
        .isEqualTo(40 - json.get("completed").getAsInt());
    assertThat(json.getAsJsonObject("solves").keySet()).containsExactly("toy:2", "toy:4");
    assertThat(server.solves).allMatch(solve -> solve.getOptions().getRandomSeed() == 5);
    Problem first = server.solves.get(0).getProblem();
    assertThat(first.getGraph().getRead().hasDirected()).isTrue();
    assertThat(first.getParametersOrThrow("exclude").getNodes().getIdsList())
        .containsExactly("a b");
  }

  @Test
  void aBadScenarioIsRefusedByLine() throws IOException {
    write("mix", "toy --graph g\ntoy --graph 'g\n");
    assertThat(run("load --scenario DIR/mix").err()).contains("line 2: a quote is not closed");
  }
}
