package dev.grapevine.tlrm.model;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import java.util.Arrays;

/**
 * Losses from the topology alone: a node that receives much and passes on little is a lurker, and
 * has little engagement to lose (equations 1 to 3; Tagarelli and Interdonato, 2013).
 *
 * <p>Each degree is raised by one, so that none divides by zero, and the ranks are normalized after
 * each iteration, which takes time in proportion to the arcs.
 */
final class LurkerRank {
  private static final double DAMPING = 0.85;
  private static final double TOLERANCE = 1e-6;
  private static final int MOST_ITERATIONS = 100;
  private static final int NODES_PER_TASK = 1 << 12;

  private final Run run;
  private final Adjacency in;
  private final Adjacency out;

  private LurkerRank(Run run, Graph graph) {
    this.run = run;
    in = graph.in();
    out = graph.out();
  }

  /** From 0 for the most silent node to 1 for the least, on a logarithmic scale of rank. */
  static double[] activeWeights(Run run, Graph graph) {
    double[] silence =
        Arrays.stream(new LurkerRank(run, graph).ranks()).map(StrictMath::log).toArray();
    double least = Arrays.stream(silence).min().orElse(0);
    double range = Arrays.stream(silence).max().orElse(0) - least;
    return Arrays.stream(silence)
        .map(own -> range < TOLERANCE ? 1 : 1 - (own - least) / range)
        .toArray();
  }

  private double[] ranks() {
    double[] rank = new double[in.nodeCount()];
    Arrays.fill(rank, 1.0 / rank.length);
    double change = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS && change > TOLERANCE; iteration++) {
      double[] next = iterate(rank);
      double total = Arrays.stream(next).sum();
      change = 0;
      for (int node = 0; node < rank.length; node++) {
        change += Math.abs(next[node] / total - rank[node]);
        rank[node] = next[node] / total;
      }
    }
    return rank;
  }

  private double[] iterate(double[] rank) {
    int count = rank.length;
    double[] influence = new double[count];
    Arrays.setAll(influence, node -> outDegree(node) / inDegree(node) * rank[node]);
    double[] lurking = new double[count];
    Arrays.setAll(lurking, node -> inDegree(node) / outDegree(node) * rank[node]);
    double[] next = new double[count];
    run.parallel(
        count / NODES_PER_TASK + 1,
        () ->
            task -> {
              int first = task * NODES_PER_TASK;
              for (int node = first; node < Math.min(count, first + NODES_PER_TASK); node++) {
                double score = received(node, influence) * (1 + ignored(node, lurking));
                next[node] = DAMPING * score + (1 - DAMPING) / count;
              }
            });
    return next;
  }

  /** Equation 2. */
  private double received(int node, double[] influence) {
    double sum = 0;
    for (int arc = in.begin(node); arc < in.end(node); arc++) {
      sum += influence[in.neighbor(arc)];
    }
    return sum / outDegree(node);
  }

  /** Equation 3. */
  private double ignored(int node, double[] lurking) {
    double sum = 0;
    double degrees = 0;
    for (int arc = out.begin(node); arc < out.end(node); arc++) {
      sum += lurking[out.neighbor(arc)];
      degrees += inDegree(out.neighbor(arc));
    }
    return degrees == 0 ? 0 : inDegree(node) / degrees * sum;
  }

  private double inDegree(int node) {
    return in.degree(node) + 1.0;
  }

  private double outDegree(int node) {
    return out.degree(node) + 1.0;
  }
}
