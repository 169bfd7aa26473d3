package dev.grapevine.benchmarks.kernels;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.benchmarks.harness.PeerGraph;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.sampling.Roots;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.nio.file.Path;
import java.util.Arrays;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * Reverse walks, beside the two ways to read an array as large as the arrays that they read. Each
 * counts its steps: nodes visited, or ints read.
 */
@State(Scope.Benchmark)
public class Kernels {
  /** The system property that names the graph's file. */
  public static final String GRAPH = "grapevine.kernels.graph";

  private static final int BATCH = 1 << 12;

  private final Graph graph =
      PeerGraph.read(Path.of(System.getProperty(GRAPH, "graph.txt")), false, "wc");
  private final Sampler.Drawer cascade = drawer(Diffusion.IC);
  private final Sampler.Drawer threshold = drawer(Diffusion.LT);
  private final Rng rng = Rng.of(0, "kernels", 0);
  private final int[] cycle = randomCycle(graph.nodeCount() + graph.arcCount(), rng);
  private int position;

  @Benchmark
  public void icWalks(Counter counter) {
    cascade.draw(rng, BATCH, counter.sink());
  }

  @Benchmark
  public void ltWalks(Counter counter) {
    threshold.draw(rng, BATCH, counter.sink());
  }

  /** The machine's limit: no read waits for another. */
  @Benchmark
  public int independentReads(Counter counter) {
    long state = rng.nextLong();
    int sum = 0;
    for (int read = 0; read < BATCH; read++) {
      state += 0x9e3779b97f4a7c15L;
      sum += cycle[(int) (((state * state) >>> 32) * cycle.length >>> 32)];
    }
    counter.steps += BATCH;
    return sum;
  }

  /** What a single walk is up against: each read waits for the last. */
  @Benchmark
  public int dependentReads(Counter counter) {
    for (int read = 0; read < BATCH; read++) {
      position = cycle[position];
    }
    counter.steps += BATCH;
    return position;
  }

  private Sampler.Drawer drawer(Diffusion diffusion) {
    return new Influence(diffusion, Roots.all(graph)).sets(NodeSet.EMPTY).prepare(graph).get();
  }

  /** A permutation with a single cycle (Sattolo's shuffle). */
  private static int[] randomCycle(int length, Rng rng) {
    int[] next = new int[length];
    Arrays.setAll(next, index -> index);
    for (int last = length - 1; last > 0; last--) {
      IntArrays.swap(next, last, rng.nextInt(last));
    }
    return next;
  }

  /** JMH reports the public field as a rate. */
  @AuxCounters
  @State(Scope.Thread)
  public static class Counter {
    public long steps;

    Sampler.Sink sink() {
      return new Sampler.Sink() {
        @Override
        public void accept(int[] values, int from, int to) {
          steps += to - from;
        }

        @Override
        public void checkpoint() {}
      };
    }
  }
}
