package dev.grapevine.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.api.parameter.Parameter;
import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Neither the command line, the server nor the engine takes a plugin's parameter for its own. */
class NameClashIT extends ProductTestBase {
  @Test
  void thePluginGetsItsValuesAndTheOptionsKeepTheirs() throws Exception {
    PluginJar.write(ClashingSolver.class, folder.resolve("more"));
    product.write("g.txt", "hub a\nhub b\nhub c\nx y\n");
    product.write("some.txt", "x\ny\n");
    Map<String, Double> expected = new HashMap<>(Map.of("include", 3.0));
    StringBuilder line =
        new StringBuilder(" clash --plugins more --graph g.txt -k 1 --json")
            .append(" --include a --include-file some.txt")
            .append(" --grapevine.delta 0.125 --grapevine.threads 1");
    for (Parameter<Double> number : ClashingSolver.NUMBERS) {
      // No built-in option would accept a negative value.
      expected.put(number.name(), -0.5 - expected.size());
      line.append(" --" + number.name() + " " + expected.get(number.name()));
    }

    Result solved = product.run("solve" + line).result();
    Result scored = product.run("evaluate" + line + " --seeds hub --grapevine.runs 70").result();

    assertThat(solved.getSelectionList()).extracting(Pick::getNode).containsExactly("hub");
    assertThat(solved.getMetricsMap()).containsAllEntriesOf(expected);
    assertThat(solved.getConfidence()).isEqualTo(0.875);
    assertThat(solved.getStats().getThreads()).isEqualTo(1);
    assertThat(scored.getMetricsMap()).containsAllEntriesOf(expected);
    assertThat(scored.getObjective().getEstimate()).isEqualTo(4);
    assertThat(scored.getStats().getSamples()).isEqualTo(70);
  }
}
