package dev.grapevine.tlrm;

import dev.grapevine.api.Problem;
import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.engine.Common;
import dev.grapevine.engine.host.Execution;
import dev.grapevine.testkit.ExactCase;
import dev.grapevine.testkit.Instance;
import dev.grapevine.tlrm.model.Options;
import dev.grapevine.tlrm.model.Scenario;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A tiny problem with groups, and the worst share of every selection by enumeration.
 *
 * @param worstShares by set of seeds
 */
record ExactShares(ExactCase exact, Map<Set<Integer>, Double> worstShares) {
  private static final double ROUNDING = 1e-6;

  /** Enumerates an instance whose source is "s", under the limits of {@link Reference}. */
  static ExactShares of(String name, Instance instance) {
    Problem problem = instance.with("rumor", List.of("s")).problem(new TlrmSolver()).build();
    Scenario scenario = Scenario.of(problem, Execution.of(new TlrmSolver(), problem).build());
    Groups groups = problem.get(Options.GROUPS);
    NodeSet sources = problem.get(Options.RUMOR);
    NodeSet barred = sources.union(problem.find(Common.EXCLUDE).orElse(NodeSet.EMPTY));
    Function<NodeSet, double[]> losses =
        seeds -> {
          double[] lost =
              Reference.misledChances(instance.graph(), scenario.tcic(), sources, seeds);
          Arrays.setAll(
              lost, node -> sources.contains(node) ? 0 : lost[node] * scenario.losses().of(node));
          return lost;
        };
    double[] before = losses.apply(NodeSet.EMPTY);
    Map<Set<Integer>, Double> worstShares = new HashMap<>();
    ExactCase exact =
        ExactCase.enumerate(
            name,
            instance.with("rumor", List.of("s")),
            Pick.SEED,
            problem.get(Common.K),
            seeds -> {
              if (Arrays.stream(seeds.toArray()).anyMatch(barred::contains)) {
                return Double.NaN;
              }
              double[] after = losses.apply(seeds);
              worstShares.put(
                  Arrays.stream(seeds.toArray()).boxed().collect(Collectors.toSet()),
                  IntStream.range(0, groups.count())
                      .mapToObj(groups::members)
                      .filter(members -> sum(before, members) > 0)
                      .mapToDouble(members -> 1 - sum(after, members) / sum(before, members))
                      .min()
                      .orElseThrow());
              return Arrays.stream(before).sum() - Arrays.stream(after).sum();
            });
    return new ExactShares(exact, worstShares);
  }

  /** The same, among the selections that a narrower case allows. */
  ExactShares within(ExactCase narrower) {
    Map<Set<Integer>, Double> kept = new HashMap<>(worstShares);
    kept.keySet()
        .removeIf(
            seeds ->
                narrower.value(seeds.stream().map(node -> Pick.seed(node, 0)).toList()).isEmpty());
    return new ExactShares(narrower, kept);
  }

  double best() {
    return Collections.max(worstShares.values());
  }

  double worstShare(Answer answer) {
    return Objects.requireNonNull(
        worstShares.get(answer.selection().stream().map(Pick::node).collect(Collectors.toSet())));
  }

  /** What is false about an answer's proof of fairness, if anything. */
  Optional<String> fault(Answer answer) {
    Map<String, Double> metrics = answer.metrics();
    if (!metrics.containsKey("worstShare")) {
      // A limit came before the first check.
      return Optional.empty();
    }
    double worst = worstShare(answer);
    if (!(metrics.getOrDefault("worstShareLower", Double.NaN) <= worst + ROUNDING)) {
      return Optional.of("the true worst share is " + worst);
    }
    if (!(metrics.getOrDefault("bestWorstShareUpper", Double.NaN) >= best() - ROUNDING)) {
      return Optional.of("the true best worst share is " + best());
    }
    return metrics.getOrDefault("certifiedFairness", Double.NaN) * best() <= worst + ROUNDING
        ? Optional.empty()
        : Optional.of("the true fairness is " + worst / best());
  }

  private static double sum(double[] byNode, int[] nodes) {
    return Arrays.stream(nodes).mapToDouble(node -> byNode[node]).sum();
  }
}
