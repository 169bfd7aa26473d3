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

  @ParameterizedTest
  @CsvSource({
    "im --exclude r, a b",
    "rps --rumor r --include c, c a",
    "tlrm --rumor r, a b",
    "rcm --problem seeds --rumor r, a b",
    "rcm --seeds r, a b",
    "abris --groups teams.csv, r a",
    "fbim --groups teams.csv --quota 1..1, r c"
  })
  void certifiesWhatTheSimulationConfirms(String family, String nodes) throws Exception {
    String problem = family + " --graph g.txt --probability 0.5 -k 2 --delta 0.000001 --json";

    Result solved =
        product.run("solve " + problem + " --algorithm degree-discount --output s.csv").result();

    assertThat(solved.getSelectionList())
        .extracting(Pick::getNode)
        .containsExactly(nodes.split(" "));
    assertThat(solved.hasOptimumUpperBound()).isTrue();
    String role = family.equals("rcm --seeds r") ? "boosted" : "seeds";
    Result scored = product.run("evaluate " + problem + " --" + role + "-file s.csv").result();
    assertThat(solved.getObjective().getLower()).isLessThan(scored.getObjective().getUpper());
    assertThat(solved.getObjective().getUpper()).isGreaterThan(scored.getObjective().getLower());
  }

  @Test
  void saysWhereItCannotServe() throws Exception {
    Product.Outcome refused =
        product.run("solve rcm --graph g.txt --problem joint --budget 2 --algorithm k-core");

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("k-core", "serves only boost and seeds");
  }
}
