package dev.grapevine.testkit;

import dev.grapevine.api.answer.Pick;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * An instance whose every feasible selection has a known objective.
 *
 * @param values the objective of each feasible selection, in any order of its picks
 */
public record ExactCase(String name, Instance instance, Map<Set<Choice>, Double> values) {
  /** A node with its role. */
  public record Choice(int node, String role) {}

  /**
   * Tries every set of at most {@code most} nodes, each in the given role.
   *
   * @param objective the exact objective of a set, or NaN if it is not feasible
   */
  public static ExactCase enumerate(
      String name, Instance instance, String role, int most, ToDoubleFunction<NodeSet> objective) {
    Graph graph = instance.graph();
    Map<Set<Choice>, Double> values = new LinkedHashMap<>();
    for (int bits = 0; bits < 1 << graph.nodeCount(); bits++) {
      if (Integer.bitCount(bits) <= most) {
        int members = bits;
        NodeSet nodes = NodeSet.where(graph, node -> (members >> node & 1) != 0);
        double value = objective.applyAsDouble(nodes);
        if (!Double.isNaN(value)) {
          values.put(choices(nodes, role), value);
        }
      }
    }
    return new ExactCase(name, instance, values);
  }

  /** The cases of one of the built-in families, which were solved by another program. */
  public static List<ExactCase> published(String family) {
    return PublishedCases.of(family);
  }

  /** The objective of a selection, unless it is not feasible. */
  public Optional<Double> value(List<Pick> picks) {
    Set<Choice> set =
        picks.stream()
            .map(pick -> new Choice(pick.node(), pick.role()))
            .collect(Collectors.toSet());
    return set.size() < picks.size() ? Optional.empty() : Optional.ofNullable(values.get(set));
  }

  public double optimum() {
    return Collections.max(values.values());
  }

  static Set<Choice> choices(NodeSet nodes, String role) {
    return Arrays.stream(nodes.toArray())
        .mapToObj(node -> new Choice(node, role))
        .collect(Collectors.toSet());
  }
}
