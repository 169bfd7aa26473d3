package dev.grapevine.engine.internal.algorithms;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.host.internal.AlgorithmException;
import dev.grapevine.engine.select.Constraint;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds an algorithm's selections to a constraint. */
record Feasibility(String algorithm, Graph graph, Constraint constraint) {
  /**
   * The included nodes and then the rest of these, in a new array.
   *
   * @throws AlgorithmException if that selection is not feasible
   */
  int[] checked(int @Nullable [] chosen) {
    if (chosen == null) {
      throw fault("gave null in place of its nodes");
    }
    requireAllowedAndDistinct(chosen);
    int[] nodes =
        IntStream.concat(Arrays.stream(constraint.included()), Arrays.stream(chosen))
            .distinct()
            .toArray();
    requireWithinBudget(nodes, chosen.length);
    Constraint.Selection selection = constraint.start();
    for (int i = constraint.included().length; i < nodes.length; i++) {
      if (!selection.canAdd(nodes[i])) {
        throw fault("chose node '%s', for which the quotas leave no room", name(nodes[i]));
      }
      selection.add(nodes[i]);
    }
    int missing = selection.fillQuotas().length;
    if (missing > 0) {
      throw fault("chose too few nodes: the lower quotas need %,d more", missing);
    }
    return nodes;
  }

  private void requireAllowedAndDistinct(int[] chosen) {
    BitSet seen = new BitSet();
    for (int node : chosen) {
      if (node < 0 || node >= graph.nodeCount()) {
        throw fault(
            "chose the number %d, but nodes are numbered from 0 to %d",
            node, graph.nodeCount() - 1);
      }
      if (seen.get(node)) {
        throw fault("chose node '%s' twice", name(node));
      }
      if (!constraint.allows(node)) {
        throw fault("chose node '%s', which may not be chosen", name(node));
      }
      seen.set(node);
    }
  }

  private void requireWithinBudget(int[] nodes, int chosen) {
    String with =
        nodes.length == chosen ? "" : " with the included ones, which it left out but which count";
    double cost = Arrays.stream(nodes).mapToDouble(constraint::cost).sum();
    if (constraint.hasCosts() && cost > constraint.costLimit()) {
      throw fault(
          "chose nodes that cost %s%s, and the budget is %s",
          plain(cost), with, plain(constraint.costLimit()));
    }
    if (nodes.length > constraint.k()) {
      throw fault(
          "chose too many nodes: %,d%s, and at most %,d are allowed",
          nodes.length, with, constraint.k());
    }
  }

  private String name(int node) {
    return graph.names().name(node);
  }

  private AlgorithmException fault(String format, Object... values) {
    return new AlgorithmException(algorithm, format, values);
  }

  private static String plain(double cost) {
    return BigDecimal.valueOf(cost).round(new MathContext(10)).stripTrailingZeros().toPlainString();
  }
}
