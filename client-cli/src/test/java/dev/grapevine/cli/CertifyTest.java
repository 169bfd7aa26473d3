package dev.grapevine.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.v1.EvaluateRequest;
import org.junit.jupiter.api.Test;

class CertifyTest extends CommandTestBase {
  private static final String LINE =
      "evaluate toy --graph g --seeds a -k 3 --target-ratio 0.8 --time-limit 2s";

  @Test
  void theBudgetAndTheTargetGoAlongOnlyWithTheFlag() {
    assertThat(run(LINE).status()).isZero();
    assertThat(run(LINE + " --certify").status()).isZero();

    EvaluateRequest plain = server.evaluations.get(0);
    assertThat(plain.hasCertify()).isFalse();
    assertThat(plain.getProblem().getParametersMap()).containsOnlyKeys("seeds");
    EvaluateRequest certified = server.evaluations.get(1);
    assertThat(certified.getCertify().getTargetRatio()).isEqualTo(0.8);
    assertThat(certified.getCertify().getTimeLimit().getSeconds()).isEqualTo(2);
    assertThat(certified.getProblem().getParametersOrThrow("k").getText()).isEqualTo("3");
  }

  @Test
  void theFlagAloneAsksForTheDefaults() {
    run("evaluate toy --graph g --seeds a --certify");
    assertThat(server.evaluations.get(0).hasCertify()).isTrue();
  }

  @Test
  void twoTargetsAreRefused() {
    Outcome outcome = run(LINE + " --certify --epsilon 0.1");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("not both");
    assertThat(server.evaluations).isEmpty();
  }
}
