package dev.grapevine.engine.diffusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.graph.Graph;
import dev.grapevine.api.sampling.Rng;
import dev.grapevine.engine.graph.GraphBuilder;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A hub with a few heavy arcs in, among many light ones and some of weight zero. */
class UnevenArcsTest {
  private static final int ARCS = 403;
  private static final int DRAWS = 200_000;

  @ParameterizedTest
  @CsvSource({"LT, 0.3", "IC, 0.3", "IC, 1"})
  void eachArcIsLiveWithItsProbability(Diffusion diffusion, double heavy) {
    GraphBuilder builder = new GraphBuilder();
    for (int tail = 0; tail < ARCS; tail++) {
      builder.arc("t" + tail, "hub", tail % 201 == 0 ? heavy : tail % 3 * 2e-4);
    }
    Graph graph = builder.build();
    int hub = graph.names().find("hub");
    int[] live = new int[ARCS];
    int bothEnds = 0;
    Rng rng = Rng.of(1, "test", 0);
    for (int draw = 0; draw < DRAWS; draw++) {
      IntArrayList arcs = new IntArrayList();
      diffusion.on(graph).drawLive(hub, rng, arcs);
      arcs.forEach((int arc) -> live[arc]++);
      bothEnds += arcs.contains(0) && arcs.contains(ARCS - 1) ? 1 : 0;
    }

    for (int arc = 0; arc < ARCS; arc++) {
      double p = graph.in().probability(hub, arc);
      assertThat((double) live[arc])
          .isCloseTo(p * DRAWS, within(5 * Math.sqrt(p * (1 - p) * DRAWS)));
    }
    assertThat((double) bothEnds / DRAWS)
        .isCloseTo(diffusion == Diffusion.IC ? heavy * heavy : 0, within(0.003));
  }
}
