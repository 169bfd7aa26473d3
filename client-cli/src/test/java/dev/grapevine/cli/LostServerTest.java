package dev.grapevine.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.client.FakeServer;
import io.grpc.Status;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The endings that a killed process cannot be made to give at will. LostServerIT kills one. */
class LostServerTest extends CommandTestBase {
  @ParameterizedTest
  @EnumSource(names = {"UNAVAILABLE", "CANCELLED", "INTERNAL", "UNKNOWN"})
  void aBrokenStreamKeepsItsAnswerEvenIfATableIsStillMissing(Status.Code code) throws IOException {
    server.script = request -> FakeServer.answer().clearStopReason().build();
    server.breakOff = Optional.of(code.toStatus().withDescription("reset"));

    Outcome outcome = run("solve toy --graph g --output DIR/s.csv --table late=DIR/t.csv");

    assertThat(outcome.out()).contains("59.1 expected", "The server was lost");
    assertThat(outcome.err()).contains("no table 'late'", "lost the server (reset)");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(read("s.csv")).contains("a,seed,4.5");
  }

  @Test
  void aLossOutranksAnEarlierRefusalAndEndsTheComparison() {
    server.script =
        request ->
            switch (request.getProblem().getParametersOrThrow("k").getText()) {
              case "1" -> throw FakeServer.refusal(Status.INVALID_ARGUMENT, "INFEASIBLE", "few");
              case "2" -> FakeServer.answer().build();
              default -> throw Status.UNAVAILABLE.withDescription("gone").asRuntimeException();
            };

    Outcome outcome = run("compare toy --graph g --sweep k=1,2,3,4");

    assertThat(outcome.out())
        .contains("target reached", "Refused (auto, k = 1)", "Lost the server (auto, k = 3)");
    assertThat(outcome.err()).startsWith("grapevine: lost the server (gone)").hasLineCount(1);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(server.solves).hasSize(3);
  }

  @Test
  void withNoAnswerNothingIsPrintedOrOverwritten() throws IOException {
    write("s.csv", "earlier");
    server.script =
        request -> {
          throw Status.UNAVAILABLE.withDescription("gone").asRuntimeException();
        };

    assertThat(run("solve toy --graph g --json --output DIR/s.csv"))
        .isEqualTo(
            new Outcome(1, "", "grapevine: lost the server (gone); it had sent no answer\n"));
    assertThat(read("s.csv")).isEqualTo("earlier");
  }
}
