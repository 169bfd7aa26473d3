package dev.grapevine.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grapevine.v1.Pick;
import dev.grapevine.v1.Result;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every built-in family runs an added algorithm under its own constraints, and certifies it. */
class HeuristicsIT extends ProductTestBase {
  @BeforeEach
  void writeFiles() throws IOException {
    product.write("g.txt", "r a\nr b\nr c\nr d\na a1\na a2\na a3\nb b1\nb b2\nc c1\n");
    product.write("teams.csv", "node,group\na,one\nb,one\nr,one\nc,two\nd,two\n");
  }

  /** The graph is a tree, so the values follow from multiplying the probabilities along it. */
  @ParameterizedTest
  @CsvSource({
    "im --exclude r, a b, 4.5",
    "rps --rumor r --include c, c a, 2",
    "tlrm --rumor r, a b, 2.25",
    "rcm --problem seeds --exclude r, a b, 4.5",
    "rcm --seeds r, a b, 1.125",
    "abris --groups teams.csv, r a, 2.0833",
    "fbim --groups teams.csv --quota 1..1, r c, 5.25"
  })
  void certifiesItsSelection(String family, String nodes, double value) throws Exception {
    String options = " --graph g.txt --probability 0.5 -k 2 --delta 0.000001 --json";

    Result solved =
        product.run("solve " + family + options + " --algorithm degree-discount").result();

    assertThat(solved.getSelectionList())
        .extracting(Pick::getNode)
        .containsExactly(nodes.split(" "));
    assertThat(value).isBetween(solved.getObjective().getLower(), solved.getObjective().getUpper());
    assertThat(solved.getOptimumUpperBound()).isGreaterThanOrEqualTo(value);
  }

  @Test
  void saysWhereItCannotServe() throws Exception {
    Product.Outcome refused =
        product.run("solve rcm --graph g.txt --problem joint --budget 2 --algorithm k-core");

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("k-core", "serves only boost and seeds");
  }
}
