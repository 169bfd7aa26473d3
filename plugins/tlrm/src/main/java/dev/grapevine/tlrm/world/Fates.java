package dev.grapevine.tlrm.world;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.diffusion.KeyedWorlds;
import dev.grapevine.engine.sampling.Roots;
import dev.grapevine.tlrm.model.Strata;
import dev.grapevine.tlrm.model.Tcic;
import java.util.List;
import java.util.function.Supplier;

/**
 * Draws a root as {@link Grass} does, and counts what becomes of it under each of a few campaigns.
 * Each stratum has one counter for roots that the rumor reaches, and then one for each campaign.
 */
public record Fates(Tcic tcic, Roots roots, Groups groups, List<NodeSet> campaigns)
    implements Sampler {
  public int counters() {
    return reached(groups.count() + 1);
  }

  public int reached(int stratum) {
    return stratum * (1 + campaigns.size());
  }

  public int saved(int stratum, int campaign) {
    return reached(stratum) + 1 + campaign;
  }

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    byte[] lanesOf = new byte[graph.nodeCount()];
    for (int lane = 0; lane < campaigns.size(); lane++) {
      for (int seed : campaigns.get(lane).toArray()) {
        lanesOf[seed] |= (byte) (1 << lane);
      }
    }
    return () -> {
      World world = new World();
      Replay replay = new Replay(graph, tcic, world);
      Race race = new Race(world, tcic.window());
      int[] raised = new int[1 + campaigns.size()];
      return KeyedWorlds.drawer(
          graph,
          roots,
          tcic.sources(),
          (root, key, sink) -> {
            replay.behind(root, key, sink::checkpoint);
            int stratum = Strata.of(groups, root);
            int size = 0;
            raised[size++] = reached(stratum);
            for (long won = play(world, race, lanesOf); won != 0; won &= won - 1) {
              raised[size++] = saved(stratum, Long.numberOfTrailingZeros(won));
            }
            sink.accept(raised, 0, size);
          });
    };
  }

  private static long play(World world, Race race, byte[] lanesOf) {
    race.reset();
    long present = 0;
    for (int node = World.ROOT; node < world.size; node++) {
      long lanes = lanesOf[world.node[node]];
      if (lanes != 0) {
        race.seed(node, lanes);
        present |= lanes;
      }
    }
    return race.playToRoot(present);
  }
}
