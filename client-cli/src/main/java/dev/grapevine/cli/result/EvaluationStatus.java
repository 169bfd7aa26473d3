package dev.grapevine.cli.result;

import dev.grapevine.cli.terminal.Text;
import dev.grapevine.v1.EvaluateRequest;
import java.util.List;
import java.util.Optional;

/** What can be said of an evaluation while it runs. The prefix tells several apart. */
record EvaluationStatus(String prefix, EvaluateRequest request) implements Progress.Status {
  @Override
  public List<String> lines(double now) {
    String doing = request.hasCertify() ? "simulating, and bounding the best choice" : "simulating";
    return List.of(prefix + doing, Text.elapsed(now) + " so far");
  }

  @Override
  public Optional<String> warning(double now) {
    if (now < SolveStatus.PATIENCE
        || !request.hasCertify()
        || request.getCertify().hasTimeLimit()) {
      return Optional.empty();
    }
    return Optional.of(
        prefix
            + "bounding the best choice may take minutes. --time-limit 30s sets an end, and a lower"
            + " --target-ratio ends sooner, each with a looser bound.");
  }
}
