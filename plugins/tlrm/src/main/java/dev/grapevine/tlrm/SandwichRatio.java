package dev.grapevine.tlrm;

import dev.grapevine.api.answer.Answer;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.tlrm.race.Race;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;

/**
 * The data-dependent factor of Lemma 1, which Figure 12 plots: what the upper side's seeds truly
 * save, over what an upper bound credits them with. It is taken for the paper's bound (equation
 * 10), and for the upper sets, which are tighter. All are counted on the same victims, so neither
 * estimate exceeds 1.
 */
public record SandwichRatio(Grass grass, NodeSet seeds) implements Sampler {
  // Each counter implies those before it.
  private static final int BY_PAPER = 0;
  private static final int BY_UPPER_SET = 1;
  private static final int SAVED = 2;
  private static final int[] COUNTERS = {BY_PAPER, BY_UPPER_SET, SAVED};

  /** These victims tell a ratio to about a percent. */
  private static final double VICTIMS = 4096;

  /** In a giant cascade each costs a whole world, so only this part of them is drawn. */
  private static final double PART_IF_GIANT = 1.0 / 16;

  /**
   * Adds both ratios from fresh samples, unless the seeds are credited with none.
   *
   * @param drawsPerVictim how many draws a victim takes
   */
  public Answer addTo(Answer answer, Check check, double drawsPerVictim) {
    double draws = Math.min(drawsPerVictim * VICTIMS, (double) check.size());
    long size = Grid.atLeast(grass.giant() ? PART_IF_GIANT * draws : draws);
    long[] counts = check.tally(this, COUNTERS.length, "sandwich", size);
    return answer
        .withMetric("sandwichRatio", (double) counts[SAVED] / counts[BY_PAPER])
        .withMetric("sandwichCutRatio", (double) counts[SAVED] / counts[BY_UPPER_SET]);
  }

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    return () -> {
      Victims.Finder finder = grass.victims().finder(graph);
      World world = finder.victim().world();
      PathCuts cuts = new PathCuts(world, grass.tcic());
      OverlapCredit overlap = new OverlapCredit(world);
      Race race = new Race(world, grass.tcic());
      IntArrayList upper = new IntArrayList();
      return finder.drawer(
          (victim, sink) -> {
            cuts.start(Grass.explore(victim, grass.giant()));
            // A cut that is too large to list credits every selection.
            boolean isHit =
                !cuts.cut(upper) || upper.intStream().map(world::node).anyMatch(seeds::contains);
            victim.explore(Integer.MAX_VALUE);
            if (isHit) {
              sink.accept(COUNTERS, 0, 1 + (isSaved(world, race) ? SAVED : BY_UPPER_SET));
            } else {
              // Where paths do not overlap, equation 10 asks for a savior, which is in the upper
              // set.
              sink.accept(COUNTERS, 0, overlap.credits(victim, seeds) ? 1 : 0);
            }
          });
    };
  }

  private boolean isSaved(World world, Race race) {
    race.reset();
    for (int place = 0; place < world.size(); place++) {
      if (seeds.contains(world.node(place))) {
        race.seed(place, 1);
      }
    }
    return race.playToRoot(1) != 0;
  }
}
