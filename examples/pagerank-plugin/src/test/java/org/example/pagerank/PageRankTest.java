package org.example.pagerank;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.Algorithm;
import dev.grapevine.testkit.AlgorithmContract;
import dev.grapevine.testkit.Instance;
import org.junit.jupiter.api.Test;

class PageRankTest extends AlgorithmContract {
  @Override
  protected Algorithm algorithm() {
    return new PageRank();
  }

  @Test
  void prefersTheNodeBehindAHubUnlessDampingIsLow() {
    Instance network =
        Instance.of("boss hub 1", "boss aide 1", "hub x 1", "hub y 1", "hub z 1").with("k", 1);

    assertThat(select(network)).containsExactly("boss");
    assertThat(select(network.with("damping", 0.1))).containsExactly("hub");
  }
}
