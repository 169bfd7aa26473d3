package dev.grapevine.rps.sampling;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.rps.model.Roads;
import dev.grapevine.rps.model.Rumor;
import java.util.function.Supplier;

/** Counts the victims drawn, and those of them that the seeds of some roads save. */
public record Rescues(Rumor rumor, Victims victims, Roads seeds) implements Sampler {
  public static final int VICTIMS = 0;
  public static final int SAVED = 1;
  public static final int COUNTERS = 2;

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    int[] counters = {VICTIMS, SAVED};
    return () -> {
      World world = new World(graph, rumor);
      Saviours.Rescuers rescuers = new Saviours(graph, rumor, world).among(seeds);
      return victims.drawer(
          graph,
          world,
          (root, arrival, sink) ->
              sink.accept(counters, 0, rescuers.of(root, arrival) == Saviours.NONE ? 1 : 2));
    };
  }
}
