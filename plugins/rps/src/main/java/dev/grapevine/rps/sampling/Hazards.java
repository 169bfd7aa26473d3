package dev.grapevine.rps.sampling;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.rps.model.Sources;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * For each node, an upper bound on the chance that the rumor reaches it over an arc.
 *
 * <p>That chance is at most the cap: the expected number of first steps, or 1. It is also at most
 * the sum, over the arcs into the node, of their probability times the chance that their tail is a
 * source or is reached. Sweeps apply this rule, starting from the cap. They only ever lower a
 * bound, so every bound stays at the cap or at least at its sum, however few sweeps there are.
 */
final class Hazards implements Serializable {
  /**
   * A sweep must lower the total by this part, or by the first while the sweeps are still cheap.
   */
  private static final double SMALL_GAIN = 0.002;

  private static final double LARGE_GAIN = 0.2;
  private static final long CHEAP_ARCS = 1 << 24;

  private final double cap;
  private final double[] hazard;

  /** Each node's hazard plus its chance of being a source. */
  private final double[] threat;

  /** Bounds the nodes in {@code exposed}; the rumor can reach no others. */
  Hazards(
      Run run,
      Graph graph,
      Sources sources,
      int[] exposed,
      IntToDoubleFunction weight,
      double firstSteps) {
    cap = Math.min(firstSteps, 1);
    hazard = new double[graph.nodeCount()];
    threat = new double[graph.nodeCount()];
    Arrays.setAll(threat, sources::chance);
    for (int node : exposed) {
      hazard[node] = cap;
      threat[node] += cap;
    }
    long arcs = 0;
    double gain;
    do {
      gain = sweep(run, graph.in(), sources, exposed, weight);
      arcs += graph.arcCount();
    } while (gain >= (arcs < CHEAP_ARCS ? SMALL_GAIN : LARGE_GAIN));
  }

  double of(int node) {
    return hazard[node];
  }

  /** The node's hazard plus its chance of being a source. */
  double threat(int node) {
    return threat[node];
  }

  /** Whether the node's bound says nothing about the arcs into it. */
  boolean isCapped(int node) {
    return hazard[node] == cap;
  }

  /** Returns the part by which the total fell, with or without the weights, whichever is larger. */
  private double sweep(
      Run run, Adjacency in, Sources sources, int[] exposed, IntToDoubleFunction weight) {
    double total = Double.MIN_NORMAL;
    double fall = 0;
    double weightedTotal = Double.MIN_NORMAL;
    double weightedFall = 0;
    for (int node : exposed) {
      run.checkpoint();
      double sum = 0;
      for (int arc = in.begin(node), end = in.end(node); arc < end; arc++) {
        sum += in.probability(node, arc) * threat[in.neighbor(arc)];
      }
      double old = hazard[node];
      hazard[node] = Math.min(old, sum);
      threat[node] = hazard[node] + sources.chance(node);
      total += old;
      fall += old - hazard[node];
      weightedTotal += weight.applyAsDouble(node) * old;
      weightedFall += weight.applyAsDouble(node) * (old - hazard[node]);
    }
    return Math.max(fall / total, weightedFall / weightedTotal);
  }
}
