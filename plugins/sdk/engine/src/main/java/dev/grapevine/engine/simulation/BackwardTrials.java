package dev.grapevine.engine.simulation;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Adjacency;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;

/**
 * Bounds a spread from above, where forward runs cannot: they must allow for an unseen run that
 * reaches everyone. A trial draws one node, and asks whether the seeds reach it. That is yes or no,
 * and far cheaper than a run. Like {@link Cascade}, it tosses a plain coin for each arc.
 */
final class BackwardTrials implements Simulation.Player {
  /** Trials are played in runs of this many, each with one random stream. */
  private static final int BATCH = 64;

  private static final int PILOT_BATCHES = 16;

  /** A search that looks at more arcs than this counts as a yes, which can only raise the bound. */
  private static final int MOST_ARCS = 1 << 16;

  /** The margin that is aimed at, as a part of the spread. */
  private static final double MARGIN = 0.05;

  private final Adjacency in;
  private final boolean thresholds;
  private final NodeSet seeds;
  private final Roots roots;
  private final boolean[] seen;
  private final IntArrayList queue = new IntArrayList();

  private BackwardTrials(Graph graph, Diffusion diffusion, NodeSet seeds, Roots roots) {
    in = graph.in();
    thresholds = diffusion == Diffusion.LT;
    this.seeds = seeds;
    this.roots = roots;
    seen = new boolean[graph.nodeCount()];
  }

  /**
   * The spread is at most this, except with probability {@code risk}. A pilot of its own fixes the
   * number of trials.
   *
   * @param estimate the spread, roughly
   * @param effort about how many arcs to look at
   */
  static double upper(
      Run run,
      Graph graph,
      Diffusion diffusion,
      NodeSet seeds,
      Roots roots,
      double estimate,
      double effort,
      double risk) {
    Supplier<Simulation.Player> players = () -> new BackwardTrials(graph, diffusion, seeds, roots);
    double arcsPerBatch =
        Simulation.play(run, "backward/pilot", PILOT_BATCHES, 2, players).get(1).mean();
    double wanted =
        -2 * StrictMath.log(risk) * roots.total() / (estimate * MARGIN * MARGIN) / BATCH;
    int batches = 1 + (int) Math.min(Math.min(wanted, effort / arcsPerBatch), 1 << 24);
    long hits = (long) Simulation.play(run, "backward", batches, 2, players).get(0).sum();
    return roots.total() * Binomial.upper(hits, (long) batches * BATCH, risk);
  }

  /** Counts the trials that say yes, and the work of all. */
  @Override
  public void play(Rng rng, double[] measures) {
    for (int trial = 0; trial < BATCH; trial++) {
      int arcs = 0;
      boolean reached = visit(roots.draw(rng));
      for (int next = 0; next < queue.size() && !reached; next++) {
        int node = queue.getInt(next);
        arcs += in.degree(node);
        reached = arcs > MOST_ARCS || tossInto(node, rng);
      }
      measures[0] += reached ? 1 : 0;
      measures[1] += 1 + Math.min(arcs, MOST_ARCS);
      while (!queue.isEmpty()) {
        seen[queue.popInt()] = false;
      }
    }
  }

  /** Under linear threshold, the one live arc is that at which the weights pass a threshold. */
  private boolean tossInto(int node, Rng rng) {
    double threshold = thresholds ? rng.nextDouble() : 0;
    for (int arc = in.begin(node), end = in.end(node); arc < end; arc++) {
      float probability = in.probability(node, arc);
      if (thresholds) {
        threshold -= probability;
        if (threshold < 0) {
          return visit(in.neighbor(arc));
        }
      } else if (rng.nextDouble() < probability && visit(in.neighbor(arc))) {
        return true;
      }
    }
    return false;
  }

  private boolean visit(int node) {
    if (!seen[node]) {
      seen[node] = true;
      queue.add(node);
    }
    return seeds.contains(node);
  }
}
