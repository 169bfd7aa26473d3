package dev.grapevine.engine.groups;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.graph.NodeSet;
import dev.grapevine.api.parameter.Groups;
import dev.grapevine.api.sampling.Pool;
import dev.grapevine.engine.diffusion.Diffusion;
import dev.grapevine.engine.diffusion.Influence;
import dev.grapevine.engine.loop.Check;
import dev.grapevine.engine.sampling.Roots;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Influence by group. Stratum g draws its roots evenly from group g, so a group of one node is
 * measured as well as any. The last stratum draws them from all nodes, since groups may overlap and
 * leave nodes out.
 */
public final class Strata {
  private final List<Influence> models;

  public Strata(Graph graph, Diffusion diffusion, Groups groups) {
    models =
        IntStream.rangeClosed(0, groups.count())
            .mapToObj(i -> i < groups.count() ? Roots.among(groups.members(i)) : Roots.all(graph))
            .map(roots -> new Influence(diffusion, roots))
            .toList();
  }

  /** The number of strata: one more than that of the groups. */
  public int count() {
    return models.size();
  }

  /** Opens an empty pool of {@link Influence#rootedSets} for each stratum. */
  public List<Pool> pools(Run run, String name, NodeSet sentinels) {
    return IntStream.range(0, count())
        .mapToObj(i -> run.pool(models.get(i).rootedSets(sentinels), name + "/" + i))
        .toList();
  }

  /** How many of {@code draws} fresh roots the seeds reach in each stratum, all independent. */
  public long[] hits(Check check, NodeSet seeds, long draws) {
    return IntStream.range(0, count())
        .mapToLong(i -> check.tally(models.get(i).hits(seeds), 1, "stratum/" + i, draws)[0])
        .toArray();
  }

  /** The share of a stratum that the seeds reach, on named samples that are not stored. */
  public double share(Run run, String name, int stratum, NodeSet seeds, long draws) {
    long[] hits = run.tally(models.get(stratum).hits(seeds), name + "/" + stratum, draws, 1);
    return (double) hits[0] / draws;
  }
}
