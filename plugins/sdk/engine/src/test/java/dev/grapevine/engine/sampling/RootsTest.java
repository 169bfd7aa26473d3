package dev.grapevine.engine.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grapevine.api.sampling.Rng;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RootsTest {
  @Test
  void drawsInProportionToWeight() {
    double[] weights = {0, 100, 0.5, 3, 0, 3, 40};
    Roots roots = Roots.weighted(weights);
    Rng rng = Rng.of(1, "roots", 0);
    int draws = 400_000;
    int[] counts = new int[weights.length];
    IntStream.range(0, draws).forEach(draw -> counts[roots.draw(rng)]++);
    assertThat(roots.total()).isEqualTo(146.5);
    for (int node = 0; node < weights.length; node++) {
      double expected = draws * weights[node] / 146.5;
      assertThat((double) counts[node]).isCloseTo(expected, within(5 * Math.sqrt(expected)));
    }
  }

  @Test
  void theGridHasAsManySizesAsItHasPartsOfDelta() {
    Set<Long> sizes = new TreeSet<>();
    for (double draws = 1; draws < 1e10; draws *= 1.01) {
      sizes.add(Grid.atLeast(draws));
    }
    assertThat(sizes)
        .hasSize(Grid.POSITIONS)
        .startsWith(128L, 160L, 192L, 224L, 256L, 320L)
        .endsWith(Grid.LARGEST);
  }
}
