package dev.grapevine.rps.sampling;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.coverage.CoverageModel;
import dev.grapevine.rps.model.Roads;
import dev.grapevine.rps.model.Rumor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Draws the paper's RRC sets: the saviours of a random victim, the victim first. A campaign saves
 * the scale times the chance that it meets such a set.
 *
 * @param sentinels a set that holds one of their seeds is cut short to that seed
 * @param limit a set that grows past this is only a part of the true one, so it proves no bound
 */
public record SaviourSets(Rumor rumor, Victims victims, @Nullable Roads sentinels, int limit)
    implements Sampler {
  public static final int NO_LIMIT = Integer.MAX_VALUE;

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    return () -> {
      World world = new World(graph, rumor);
      Saviours saviours = new Saviours(graph, rumor, world);
      Saviours.Rescuers rescuers = sentinels == null ? null : saviours.among(sentinels);
      int[] cut = {0, CoverageModel.CUT};
      return victims.drawer(
          graph,
          world,
          (root, arrival, sink) -> {
            cut[0] = rescuers == null ? Saviours.NONE : rescuers.of(root, arrival);
            if (cut[0] == Saviours.NONE) {
              saviours.list(root, arrival, limit, sink);
            } else {
              sink.accept(cut, 0, cut.length);
            }
          });
    };
  }
}
