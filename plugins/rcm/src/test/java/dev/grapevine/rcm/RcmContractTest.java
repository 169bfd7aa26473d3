package dev.grapevine.rcm;

import dev.grapevine.api.Problem;
import dev.grapevine.api.Solver;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.rcm.model.Options;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.testkit.SolverContract;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

class RcmContractTest extends SolverContract {
  private static final List<ExactCase> ANY_SIZE = List.of(deepBoosts(6), seeds());

  private static final List<ExactCase> CASES =
      Stream.concat(ExactCase.published("rcm").stream(), Stream.of(deepBoosts(3), joint()))
          .toList();

  @Override
  protected boolean hasFallback() {
    return true;
  }

  @Override
  protected Solver solver() {
    return new RcmSolver();
  }

  @Override
  protected List<ExactCase> casesOfAnySize() {
    return ANY_SIZE;
  }

  @Override
  protected List<ExactCase> cases() {
    return CASES;
  }

  @Override
  protected List<String> algorithms(ExactCase exact) {
    return switch (exact.instance().problem(solver()).build().get(Options.PROBLEM)) {
      case "boost" -> List.of("auto", "sandwich", "imm", "degree", "random");
      case "seeds" -> List.of("auto", "ss", "imm", "degree", "random");
      default -> List.of("auto");
    };
  }

  @Override
  protected Problem.Builder hurried(Problem.Builder problem) {
    return problem.targetRatio(0.7);
  }

  /** Cycles, a strong boost that makes pairs worth more than their parts, and an excluded node. */
  private static ExactCase deepBoosts(int k) {
    Instance graph =
        Instance.of(
            "s a 0.2", "s b 0.1", "a c 0.3", "b c 0.2", "c d 0.3", "d a 0.5", "d e 1", "c f 0.4",
            "f b 0.6", "t f 0.1", "e g 0.3");
    NodeSet seeds = graph.nodes(List.of("s", "t"));
    NodeSet infected = graph.nodes(List.of("s", "c", "d", "e", "g"));
    NodeSet excluded = graph.nodes(List.of("f"));
    NodeSet barred = seeds.union(excluded);
    double baseline = Exact.corrected(graph.graph(), infected, seeds, NodeSet.EMPTY, 1);
    return ExactCase.enumerate(
        "boosts in a row",
        graph
            .with("k", k)
            .with("boost-power", 4)
            .with("seeds", seeds)
            .with("infected", infected)
            .with("exclude", excluded),
        Pick.BOOST,
        k,
        boosted ->
            Arrays.stream(boosted.toArray()).anyMatch(barred::contains)
                ? Double.NaN
                : Exact.corrected(graph.graph(), infected, seeds, boosted, 4) - baseline);
  }

  private static ExactCase seeds() {
    Instance instance = Instance.random(2, 6, 8).with("problem", "seeds");
    NodeSet infected = NodeSet.of(0, 2, 3, 5);
    return ExactCase.enumerate(
        "seeds for four infected",
        instance.with("infected", infected),
        Pick.SEED,
        6,
        seeds -> Exact.corrected(instance.graph(), infected, seeds, NodeSet.EMPTY, 1));
  }

  /** Two seeds correct 3.6 nodes; one seed and four boosts correct 4.9. */
  private static ExactCase joint() {
    Instance instance =
        Instance.of("h a 0.4", "h b 0.4", "h c 0.4", "h d 0.4", "h e 0.4")
            .with("problem", "joint")
            .with("budget", 2)
            .with("boost-cost", 0.25)
            .with("boost-power", 4);
    Graph graph = instance.graph();
    NodeSet everyone = NodeSet.where(graph, node -> true);
    Map<Set<ExactCase.Choice>, Double> values = new LinkedHashMap<>();
    for (NodeSet seeds : Exact.subsets(graph)) {
      for (NodeSet boosted : Exact.subsets(graph)) {
        if (!seeds.isEmpty() && seeds.size() + 0.25 * boosted.size() <= 2) {
          values.put(
              Stream.concat(choices(seeds, Pick.SEED), choices(boosted, Pick.BOOST))
                  .collect(Collectors.toSet()),
              Exact.corrected(graph, everyone, seeds, boosted, 4));
        }
      }
    }
    return new ExactCase("joint, on a star", instance, values);
  }

  private static Stream<ExactCase.Choice> choices(NodeSet nodes, String role) {
    return Arrays.stream(nodes.toArray()).mapToObj(node -> new ExactCase.Choice(node, role));
  }
}
