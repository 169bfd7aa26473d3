package dev.grapevine.tlrm;

import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.NodeTable;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.SolverContract;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class TlrmContractTest extends SolverContract {
  private static final List<ExactCase> CASES =
      Stream.concat(ExactCase.published("tlrm").stream(), Stream.of(unevenGroups())).toList();

  @Override
  protected boolean hasFallback() {
    return true;
  }

  @Override
  protected Solver solver() {
    return new TlrmSolver();
  }

  @Override
  protected List<ExactCase> cases() {
    return CASES;
  }

  /** The light group gets roots of its own, which must not leak into any bound. */
  private static ExactCase unevenGroups() {
    double[] losses = {3, 9, 0.5, 20, 0.02, 4};
    Instance instance =
        Instance.of("s a 0.7", "s b 0.6", "a c 0.8", "b c 0.5", "b d 0.4", "c e 0.9", "d e 0.6")
            .with("k", 2)
            .with("rumor", List.of("s"))
            .with("truth-delay", 1)
            .with("window", 1)
            .with("alpha", 0.2)
            .with("weights", new NodeTable(losses))
            .with("groups", Map.of("heavy", List.of("a", "b", "c"), "light", List.of("d")));
    NodeSet sources = instance.nodes(List.of("s"));
    return ExactCase.enumerate(
        "uneven losses and groups",
        instance,
        Pick.SEED,
        2,
        seeds -> {
          if (seeds.contains(sources.toArray()[0])) {
            return Double.NaN;
          }
          double[] saved = Reference.savedChances(instance.graph(), 1, sources, seeds);
          return IntStream.range(0, saved.length)
              .mapToDouble(node -> saved[node] * losses[node])
              .sum();
        });
  }
}
