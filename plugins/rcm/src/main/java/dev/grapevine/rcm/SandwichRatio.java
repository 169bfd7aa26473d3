package dev.grapevine.rcm;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.sampling.Grid;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/**
 * The data-dependent factor of Theorem 3, which Figure 10 plots: what the upper side's boosts truly
 * correct, over what Ψ credits them with. A sample counts both in one world, so the estimate is at
 * most 1.
 */
record SandwichRatio(PrrSampler graphs, int[] boosts) implements Sampler {
  private static final int WON = 0;
  private static final int CREDITED = 1;
  private static final int COUNTERS = 2;

  /** The part of a check's size that is drawn for it. */
  private static final double EFFORT = 0.25;

  /** Adds the paper's ratio, which includes the answer's baseline, and that of the gains alone. */
  Answer addTo(Answer answer, Check check) {
    long draws = Grid.atLeast(EFFORT * check.size());
    long[] counts = check.tally(this, COUNTERS, "sandwich", draws);
    double perRoot = graphs.roots().total() / draws;
    double baseline = answer.metrics().getOrDefault("baseline", Double.NaN);
    return answer
        .withMetric(
            "sandwichRatio",
            (baseline + perRoot * counts[WON]) / (baseline + perRoot * counts[CREDITED]))
        .withMetric("sandwichGainRatio", (double) counts[WON] / counts[CREDITED]);
  }

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    Supplier<Drawer> explorers = graphs.prepare(graph);
    Supplier<Drawer> scorers =
        new GainSampler(graphs.campaign(), graphs.roots(), boosts).prepare(graph);
    NodeSet boosted = NodeSet.of(boosts);
    return () -> {
      Drawer explorer = explorers.get();
      Drawer scorer = scorers.get();
      Rng shared = Rng.of(0, "sandwich", 0);
      IntArrayList raised = new IntArrayList();
      return (rng, count, sink) -> {
        // Only labels are not negative in a graph, and a root that is won names a boost's position.
        Sink labels = new Raiser(sink, boosted::contains, CREDITED, raised);
        Sink winner = new Raiser(sink, position -> position < boosts.length, WON, raised);
        for (int drawn = 0; drawn < count; drawn++) {
          // Both samplers read the same world and root from the same randomness.
          long key = rng.nextLong();
          raised.clear();
          shared.restartAt(key);
          explorer.draw(shared, 1, labels);
          if (!raised.isEmpty()) {
            shared.restartAt(key);
            scorer.draw(shared, 1, winner);
          }
          sink.accept(raised);
        }
      };
    };
  }

  /** Raises a counter if a sample has a value that is not negative and passes a test. */
  private record Raiser(Sink outer, IntPredicate test, int counter, IntArrayList raised)
      implements Sink {
    @Override
    public void accept(int[] values, int from, int to) {
      if (Arrays.stream(values, from, to).anyMatch(value -> value >= 0 && test.test(value))) {
        raised.add(counter);
      }
    }

    @Override
    public void checkpoint() {
      outer.checkpoint();
    }
  }
}
