package dev.grapevine.rps;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Sampler;
import dev.grapevine.engine.internal.victims.Victims;
import java.util.function.Supplier;

/**
 * Counts the victims drawn, and what becomes of them against the seeds of some roads.
 *
 * @param depth a victim that the rumor takes later than this step is late
 */
record Rescues(Victims victims, int handicap, Roads roads, int depth) implements Sampler {
  static final int VICTIMS = 0;
  static final int SAVED = 1;
  static final int LATE_AND_LOST = 2;

  /**
   * The first of the counters for the late victims that each seed saves, in the order of the roads.
   */
  static final int SEEDS = 3;

  @Override
  public Supplier<Drawer> prepare(Graph graph) {
    return () -> {
      Rescuers rescuers = new Rescuers(graph, handicap, roads);
      int[] raised = {VICTIMS, 0, 0};
      return victims
          .finder(graph)
          .drawer(
              (victim, sink) -> {
                int seed = rescuers.of(victim);
                boolean saved = seed != Roads.NONE;
                raised[1] = saved ? SAVED : LATE_AND_LOST;
                raised[2] = SEEDS + seed;
                sink.accept(raised, 0, 1 + (saved ? 1 : 0) + (victim.time() > depth ? 1 : 0));
              });
    };
  }
}
