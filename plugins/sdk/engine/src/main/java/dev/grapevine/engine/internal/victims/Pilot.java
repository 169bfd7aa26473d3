package dev.grapevine.engine.internal.victims;

import dev.grapevine.api.Run;
import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.sampling.Roots;
import java.util.Arrays;

/**
 * What a few searches back from random roots say about a rumor. It decides only how later samples
 * are drawn, so it cannot harm a bound.
 *
 * @param victims the part of the roots that the rumor took
 * @param depth all but a hundredth of the nodes that reached a root were within this many steps
 */
record Pilot(double victims, int depth) {
  private static final int MOST_DRAWS = 1 << 11;
  private static final int ENOUGH_VICTIMS = 32;
  private static final double DEEPEST = 0.01;

  static Pilot of(Run run, Graph graph, Rumor rumor, Roots roots) {
    Victim victim = new Victim(graph, rumor);
    victim.world().checkWith(run::checkpoint);
    // The random seed plays no part, so that all requests draw alike and may share their samples.
    Rng rng = Rng.of(0, "pilot", 0);
    long[] atDepth = new long[HorizonWalk.MOST_STEPS + 1];
    int draws = 0;
    int found = 0;
    for (; draws < MOST_DRAWS && found < ENOUGH_VICTIMS; draws++) {
      victim.start(rng.nextLong(), roots.draw(rng));
      found += victim.searchFromBothEnds() ? 1 : 0;
      victim.countDepths(atDepth);
    }
    double spare = DEEPEST * Arrays.stream(atDepth).sum();
    int depth = atDepth.length - 1;
    for (; depth > 1 && spare >= atDepth[depth]; depth--) {
      spare -= atDepth[depth];
    }
    return new Pilot((double) found / draws, depth);
  }
}
