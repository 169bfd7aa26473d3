package dev.grapevine.tlrm.race;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.victims.Victims;
import dev.grapevine.engine.internal.victims.World;
import dev.grapevine.tlrm.Tcic;
import dev.grapevine.tlrm.model.Strata;
import java.util.List;
import java.util.function.Supplier;

/**
 * Draws victims, and counts what becomes of them under each of a few campaigns. Each stratum has
 * one counter for its victims, and then one for each campaign.
 */
public record Fates(Tcic tcic, Victims victims, Groups groups, List<NodeSet> campaigns)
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
    NodeSet seeds = campaigns.stream().reduce(NodeSet.EMPTY, NodeSet::union);
    return () -> {
      Victims.Finder finder = victims.finder(graph);
      Race race = new Race(finder.victim().world(), tcic);
      int[] raised = new int[1 + campaigns.size()];
      return finder.drawer(
          (victim, sink) -> {
            victim.explore(Integer.MAX_VALUE);
            int stratum = Strata.of(groups, victim.root());
            int size = 0;
            raised[size++] = reached(stratum);
            for (long won = play(victim.world(), race, seeds); won != 0; won &= won - 1) {
              raised[size++] = saved(stratum, Long.numberOfTrailingZeros(won));
            }
            sink.accept(raised, 0, size);
          });
    };
  }

  private long play(World world, Race race, NodeSet seeds) {
    race.reset();
    long present = 0;
    for (int place = 0; place < world.size(); place++) {
      for (int lane = 0; seeds.contains(world.node(place)) && lane < campaigns.size(); lane++) {
        if (campaigns.get(lane).contains(world.node(place))) {
          race.seed(place, 1L << lane);
          present |= 1L << lane;
        }
      }
    }
    return race.playToRoot(present);
  }
}
