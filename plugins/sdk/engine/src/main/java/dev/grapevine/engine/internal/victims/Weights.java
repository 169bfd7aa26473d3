package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.engine.sampling.Roots;
import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** What each node loses to a rumor. Even weights take no memory, and no time to ship or to hash. */
public final class Weights implements Serializable {
  private final double @Nullable [] byNode;
  private final double largest;
  private final double total;

  private Weights(double @Nullable [] byNode, double largest, double total) {
    this.byNode = byNode;
    this.largest = largest;
    this.total = total;
  }

  /** The weight 1 for every node. */
  public static Weights even(Graph graph) {
    return new Weights(null, 1, graph.nodeCount());
  }

  /** Wraps weights that are not negative, and that no one changes afterwards. */
  public static Weights of(double[] byNode) {
    DoubleSummaryStatistics all = Arrays.stream(byNode).summaryStatistics();
    return new Weights(all.getMin() == all.getMax() ? null : byNode, all.getMax(), all.getSum());
  }

  public double of(int node) {
    return byNode == null ? largest : byNode[node];
  }

  public double largest() {
    return largest;
  }

  public double total() {
    return total;
  }

  public boolean isEven() {
    return byNode == null;
  }

  Roots among(Graph graph) {
    return byNode == null ? Roots.all(graph) : Roots.weighted(byNode);
  }

  /** Draws among some nodes by weight. */
  Roots among(int[] nodes) {
    return byNode == null ? Roots.among(nodes) : Roots.weighted(nodes, byNode);
  }

  /** The weight of all nodes of {@link #among}. */
  double total(Roots roots) {
    return byNode == null ? largest * roots.total() : roots.total();
  }
}
