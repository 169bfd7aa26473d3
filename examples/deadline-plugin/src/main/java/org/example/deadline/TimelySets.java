package org.example.deadline;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Triggering;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;

/**
 * A sample is a random root and every node with a live path of at most {@code steps} arcs to it.
 * Seeds reach the root in time exactly when they meet that set, so they reach {@code scale}, the
 * number of nodes, times the chance of meeting it.
 */
record TimelySets(double scale, int steps) implements CoverageModel, Sampler {
  @Override
  public Sampler sets(NodeSet sentinels) {
    return this;
  }

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    Triggering liveArcs = Diffusion.IC.on(graph);
    return () -> {
      // Each thread has its own scratch space, and reuses it from sample to sample.
      IntArrayList set = new IntArrayList();
      IntArrayList arcs = new IntArrayList();
      boolean[] inSet = new boolean[graph.nodeCount()];
      return (rng, count, sink) -> {
        for (int sample = 0; sample < count; sample++) {
          set.add(rng.nextInt(graph.nodeCount()));
          inSet[set.getInt(0)] = true;
          for (int step = 0, next = 0; step < steps && next < set.size(); step++) {
            for (arcs.clear(); next < set.size(); next++) {
              sink.checkpoint();
              liveArcs.drawLive(set.getInt(next), rng, arcs);
            }
            for (int i = 0; i < arcs.size(); i++) {
              int tail = graph.in().neighbor(arcs.getInt(i));
              if (!inSet[tail]) {
                inSet[tail] = true;
                set.add(tail);
              }
            }
          }
          sink.accept(set);
          while (!set.isEmpty()) {
            inSet[set.popInt()] = false;
          }
        }
      };
    };
  }
}
