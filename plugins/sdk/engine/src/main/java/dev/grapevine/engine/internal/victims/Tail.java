package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.api.sampling.SampleBlock;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.bounds.Binomial;
import dev.grapevine.engine.sampling.Grid;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;

/** Bounds the expected weight of the victims beyond a horizon, which forced paths leave out. */
final class Tail {
  /** With this effort, the bound stays a part of the margin of the victims within the horizon. */
  private static final double EFFORT = 8;

  private static final double MOST_ROOTS_PER_PATH = 64;

  private final Pool pool;
  private final double scale;
  private final double scaleWithin;
  private double most;

  Tail(Run run, RandomRoots roots, int horizon, double scaleWithin) {
    pool = run.pool(new Beyond(roots, horizon), "beyond the horizon");
    scale = roots.scale();
    this.scaleWithin = scaleWithin;
    most = scale;
  }

  /**
   * Tightens the bound beside so many forced paths, which alone decide how many roots are drawn.
   */
  double bound(long paths, double risk) {
    long draws =
        Grid.atLeast(
            Math.min(
                EFFORT * scale / scaleWithin * Math.sqrt((double) paths),
                MOST_ROOTS_PER_PATH * paths));
    long beyond = pool.growTo(draws).blocks().stream().mapToLong(SampleBlock::size).sum();
    most = Math.min(most, scale * Binomial.upper(beyond, draws, risk));
    return most;
  }

  /**
   * Bounds the weight in each of some parts of the nodes, on the roots of the last {@link #bound}.
   */
  double[] boundParts(IntUnaryOperator partOf, int parts, double riskOfEach) {
    long[] beyond = new long[parts];
    for (SampleBlock block : pool.blocks()) {
      Arrays.stream(block.values()).forEach(victim -> beyond[partOf.applyAsInt(victim)]++);
    }
    return Arrays.stream(beyond)
        .mapToDouble(
            count -> Math.min(most, scale * Binomial.upper(count, pool.draws(), riskOfEach)))
        .toArray();
  }

  /** The least bound so far. */
  double most() {
    return most;
  }

  /** A sample is its victim if that lies beyond the horizon, and else empty. */
  private record Beyond(Victims victims, int horizon) implements Sampler {
    @Override
    public Supplier<Drawer> prepare(Graph graph) {
      return () ->
          victims
              .finder(graph)
              .drawer(
                  (victim, sink) ->
                      sink.accept(new int[] {victim.root()}, 0, victim.time() > horizon ? 1 : 0));
    }
  }
}
