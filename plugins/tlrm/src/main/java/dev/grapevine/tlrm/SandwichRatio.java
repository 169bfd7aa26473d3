package dev.grapevine.tlrm;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.victims.Victim;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.sampling.Grid;
import dev.grapevine.tlrm.race.Race;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;

/**
 * The data-dependent factor of Lemma 1: what the upper side's seeds truly save, over what the upper
 * sets credit them with. A sample counts both for one victim, so the estimate is at most 1.
 */
public record SandwichRatio(Grass grass, NodeSet seeds) implements Sampler {
  private static final int CREDITED = 0;
  private static final int SAVED = 1;
  private static final int[] COUNTERS = {CREDITED, SAVED};

  /**
   * These victims tell the ratio to about a percent. Each costs a whole world where that is giant.
   */
  private static final double VICTIMS = 4096;

  private static final double VICTIMS_IF_GIANT = 256;

  /**
   * Estimates it on fresh samples, or gives NaN if the seeds hit none.
   *
   * @param drawsPerVictim how many draws a victim takes
   */
  public double estimate(Check check, double drawsPerVictim) {
    double draws = drawsPerVictim * (grass.giant() ? VICTIMS_IF_GIANT : VICTIMS);
    long size =
        Grid.atLeast(
            Math.min(draws, check.size() / (grass.giant() ? VICTIMS / VICTIMS_IF_GIANT : 1)));
    long[] counts = check.tally(this, COUNTERS.length, "sandwich", size);
    return (double) counts[SAVED] / counts[CREDITED];
  }

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    return () -> {
      Victims.Finder finder = grass.victims().finder(graph);
      World world = finder.victim().world();
      PathCuts cuts = new PathCuts(world, grass.tcic());
      Race race = new Race(world, grass.tcic());
      IntArrayList upper = new IntArrayList();
      return finder.drawer(
          (victim, sink) -> {
            cuts.start(Grass.explore(victim, grass.giant()));
            // A cut that is too large to list credits every selection.
            if (!cuts.cut(upper) || upper.intStream().map(world::node).anyMatch(seeds::contains)) {
              sink.accept(COUNTERS, 0, isSaved(victim, race) ? 2 : 1);
            } else {
              sink.acceptEmpty();
            }
          });
    };
  }

  private boolean isSaved(Victim victim, Race race) {
    victim.explore(Integer.MAX_VALUE);
    World world = victim.world();
    race.reset();
    for (int place = 0; place < world.size(); place++) {
      if (seeds.contains(world.node(place))) {
        race.seed(place, 1);
      }
    }
    return race.playToRoot(1) != 0;
  }
}
